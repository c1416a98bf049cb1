package org.pipekrylov.internal.solver.engine;

import java.util.List;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.model.WorkCost;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.solver.checked.SolveResult;

/**
 * What one run of an {@link Engine} gave.
 *
 * @param tapes each rank's, if the run was recorded
 * @param solution this process's rows of it
 * @param uses how long each of this process's ranks was running, where the wall clock measured the run
 * @param coreEach whether every rank had a core to itself, without which wall times mean nothing
 */
@SuppressWarnings("ArrayRecordComponent")
public record Recording(
        SolveResult outcome,
        double[] solution,
        List<Recorder> recorders,
        List<OperationLog> tapes,
        List<CpuTime> uses,
        Placement placement,
        boolean coreEach) {
    /** {@return the counts, and the times on the wall clock if they were measured} */
    public Profile profile() {
        return Profile.of(recorders);
    }

    /** {@return the same, or for the virtual clock what this run would take under any conditions} */
    public Profile profile(Conditions conditions) {
        WorkCost cost = conditions.virtualCost();
        return cost == null ? profile() : Simulation.profile(tapes, conditions.network(), cost, conditions.tracing());
    }

    /** {@return the share of the time for which the least fortunate rank was running, with some time excused} */
    public double coreShare(double excusedNanos) {
        return uses.stream().mapToDouble(use -> use.share(excusedNanos)).min().orElse(1);
    }

    /** {@return this run without the solution and the ranks' own records, which are large} */
    public Recording withoutVectors() {
        return new Recording(outcome, new double[0], List.of(), tapes, uses, placement, coreEach);
    }

    public Recording withoutTapes() {
        return new Recording(outcome, solution, recorders, List.of(), uses, placement, coreEach);
    }
}
