package org.pipekrylov.internal.engine;

import java.util.List;
import org.pipekrylov.internal.measure.Profile;
import org.pipekrylov.internal.measure.Recorder;
import org.pipekrylov.internal.method.Outcome;

/**
 * What one run of an {@link Engine} gave.
 *
 * @param coreEach whether every rank had a core to itself, without which wall times mean nothing
 */
@SuppressWarnings("ArrayRecordComponent")
public record Run(Outcome outcome, double[] solution, List<Recorder> recorders, boolean pinned, boolean coreEach) {
    public Profile profile() {
        return Profile.of(recorders);
    }
}
