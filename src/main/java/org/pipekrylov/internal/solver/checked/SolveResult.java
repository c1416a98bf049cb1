package org.pipekrylov.internal.solver.checked;

import java.util.List;
import org.pipekrylov.value.Status;

/**
 * What a solve found. Every rank has the same.
 *
 * @param stopReason why the method last stopped
 * @param restarts how often the method was started again from a true residual
 * @param solution this process's rows of it
 * @param relativeResidual the true one, of that solution
 * @param scaledResidual the same once each row is divided by its largest entry
 * @param badlyScaled whether that is far above a tolerance which the plain residual meets
 * @param rowsSumToZero whether constants are a null space
 * @param outsideRange the share of b that is constant, if that was set aside since no solution can give it
 */
@SuppressWarnings("ArrayRecordComponent")
public record SolveResult(
        Status status,
        StopReason stopReason,
        int iterations,
        int replacements,
        int restarts,
        double[] solution,
        double relativeResidual,
        double scaledResidual,
        boolean badlyScaled,
        boolean rowsSumToZero,
        double outsideRange,
        Nonlinearity nonlinearity) {
    /** By what share of itself each of a user's maps misses f(u + v) = f(u) + f(v), or 0 if that is harmless. */
    public record Nonlinearity(double operator, double preconditioner) {}

    public boolean converged() {
        return status == Status.CONVERGED;
    }

    public SolveResult withSolution(double[] other) {
        return new SolveResult(
                status,
                stopReason,
                iterations,
                replacements,
                restarts,
                other,
                relativeResidual,
                scaledResidual,
                badlyScaled,
                rowsSumToZero,
                outsideRange,
                nonlinearity);
    }

    /** {@return the last of some runs that were only timed, with the counts of all} */
    public static SolveResult ofTimedRuns(List<SolveResult> runs) {
        SolveResult last = runs.get(runs.size() - 1);
        // A whole solve may have served as one of them, and then its own status is no longer the point.
        return new SolveResult(
                Status.ITERATION_LIMIT,
                last.stopReason,
                runs.stream().mapToInt(SolveResult::iterations).sum(),
                runs.stream().mapToInt(SolveResult::replacements).sum(),
                runs.stream().mapToInt(SolveResult::restarts).sum(),
                last.solution,
                last.relativeResidual,
                last.scaledResidual,
                last.badlyScaled,
                last.rowsSumToZero,
                last.outsideRange,
                last.nonlinearity);
    }
}
