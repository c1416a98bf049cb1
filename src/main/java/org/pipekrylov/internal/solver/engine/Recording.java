package org.pipekrylov.internal.solver.engine;

import java.util.List;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.checked.SolveResult;

/**
 * One run of an {@link Engine} with what its ranks recorded, from which a measurement is made.
 *
 * @param profile the counts, and the times if the ranks had timers
 * @param logs each rank's, if they kept them
 * @param cpuTimes those of this process's ranks, if they had timers
 * @param coreEach whether every rank had a core to itself, without which wall times mean nothing
 */
public record Recording(
        SolveResult result,
        Profile profile,
        List<OperationLog> logs,
        List<CpuTime> cpuTimes,
        Placement placement,
        boolean coreEach) {
    /** {@return the share of the time for which the least fortunate rank was running, with some time excused} */
    public double coreShare(double excusedNanos) {
        return cpuTimes.stream()
                .mapToDouble(time -> time.share(excusedNanos))
                .min()
                .orElse(1);
    }

    /** {@return this run with the times that another clock gives it} */
    public Recording with(Profile other) {
        return new Recording(result, other, logs, cpuTimes, placement, coreEach);
    }

    /** {@return this run without its solution, which is large} */
    public Recording withoutSolution() {
        return new Recording(result.withSolution(new double[0]), profile, logs, cpuTimes, placement, coreEach);
    }
}
