package org.pipekrylov.internal.testbed.experiment;

import java.util.List;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;

/**
 * What to compare, and how.
 *
 * @param setups those that compete, with any rank count. The first is the one that the others are compared with
 * @param iterations to time for each at each point, or 0 to choose
 * @param solves whether each point also gives the whole solve
 * @param tracesAllRanks whether a trace file is wanted, and not only a timeline
 */
public record Plan(List<Settings> setups, Machine machine, int iterations, boolean solves, boolean tracesAllRanks) {

    StoppingSettings goal() {
        return setups.get(0).stopping();
    }
}
