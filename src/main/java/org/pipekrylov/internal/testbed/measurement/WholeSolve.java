package org.pipekrylov.internal.testbed.measurement;

import java.util.List;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.settings.StoppingSettings;

/**
 * A solve from start to end, without the set-up of its solver.
 *
 * @param estimated whether its time at this latency was worked out from a solve at another, and not measured
 * @param phaseNanos where the time went, as means over the ranks, in the order of {@link Phase#ALL}
 */
public record WholeSolve(
        StoppingSettings stopping, SolveResult result, Estimate time, boolean estimated, List<Double> phaseNanos) {
    public static WholeSolve of(
            StoppingSettings stopping, SolveResult result, Estimate time, boolean estimated, Profile like) {
        double scale = like.totalNanos() == 0 ? 0 : time.nanos() / like.totalNanos();
        return new WholeSolve(
                stopping,
                result,
                time,
                estimated,
                Phase.ALL.stream().map(phase -> scale * like.totalNanos(phase)).toList());
    }

    public boolean converged() {
        return result.converged();
    }
}
