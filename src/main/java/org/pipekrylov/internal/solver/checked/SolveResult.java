package org.pipekrylov.internal.solver.checked;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.matrix.StructuralSingularity;
import org.pipekrylov.value.Status;

/**
 * What a solve found. Every rank has the same.
 *
 * @param stopReason why the method last stopped
 * @param restarts how often the method was started again from a true residual
 * @param solution this process's rows of it
 * @param relativeResidual the true one, of that solution
 * @param scaledResidual the same once each row is divided by its largest entry
 * @param badlyScaled whether that or another of the scaled {@link Norms} fails its test, although the plain residual
 *     met the tolerance on the way
 * @param accuracy what is known of its error
 * @param singularity what the pattern shows, if the solve has failed on a matrix that is structurally singular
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
        Diagnosis diagnosis,
        Accuracy accuracy,
        @Nullable StructuralSingularity singularity) {
    public boolean converged() {
        return status == Status.CONVERGED;
    }

    public SolveResult withSolution(double[] other) {
        return with(other, singularity);
    }

    public SolveResult with(double[] other, @Nullable StructuralSingularity found) {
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
                diagnosis,
                accuracy,
                found);
    }

    /** {@return this, with the counts of all the solves that have led to it} */
    public SolveResult counting(int allIterations, int allReplacements, int allRestarts) {
        return new SolveResult(
                status,
                stopReason,
                allIterations,
                allReplacements,
                allRestarts,
                solution,
                relativeResidual,
                scaledResidual,
                badlyScaled,
                diagnosis,
                accuracy,
                singularity);
    }

    /** {@return this, as whoever has put it together from several solves sees it} */
    public SolveResult judged(Status verdict, StopReason ending, Diagnosis evidence, Accuracy found) {
        return new SolveResult(
                verdict,
                ending,
                iterations,
                replacements,
                restarts,
                solution,
                relativeResidual,
                scaledResidual,
                badlyScaled,
                evidence,
                found,
                singularity);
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
                last.diagnosis,
                Accuracy.NOT_SOUGHT,
                null);
    }
}
