package org.pipekrylov.internal.engine;

import java.util.List;
import org.pipekrylov.internal.host.CoreUse;
import org.pipekrylov.internal.host.Placement;
import org.pipekrylov.internal.measure.Profile;
import org.pipekrylov.internal.measure.Recorder;
import org.pipekrylov.internal.method.Outcome;

/**
 * What one run of an {@link Engine} gave.
 *
 * @param uses how long each rank was running, where the wall clock measured the run
 * @param coreEach whether every rank had a core to itself, without which wall times mean nothing
 */
@SuppressWarnings("ArrayRecordComponent")
public record Run(
        Outcome outcome,
        double[] solution,
        List<Recorder> recorders,
        List<CoreUse> uses,
        Placement placement,
        boolean coreEach) {
    public Profile profile() {
        return Profile.of(recorders);
    }

    /** {@return the share of the time for which the least fortunate rank was running, with some time excused} */
    public double coreShare(double excusedNanos) {
        return uses.stream().mapToDouble(use -> use.share(excusedNanos)).min().orElse(1);
    }
}
