package org.pipekrylov.internal.solver.checked;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.value.Status;

/**
 * One rank's part in a solve that can be trusted, whatever the method. A method's own residual only decides when to
 * look; the status comes from a true residual, and the solution returned is the best one that was checked.
 */
public final class CheckedSolve {
    /** The vectors that a solve keeps besides the method's. */
    public static final int OWN_VECTORS = 6;

    /** The values in the reduction of a check. */
    public static final int OWN_SUMS = 2 * SafeNorm.SUMS;

    /** Rows whose sizes differ by more than this factor can keep a method from getting anywhere. */
    private static final double WIDE_ROWS = 1e8;
    /** A solve has got nowhere if its residual is still this share of b. */
    private static final double NOWHERE = 1e-2;

    /** What a {@link RestartCycle} works with. */
    record Parts(Rank rank, RankWorkspace space, Iterates iterates) {
        /** {@return the method, in the form for the preconditioner as that is now} */
        KrylovMethod method() {
            return space.method(!iterates.system().preconditioner().isIdentity());
        }
    }

    /**
     * This process's vectors of a solve, of which each rank touches only its own rows.
     *
     * @param exponent that of the largest entry of b
     * @param guess the first guess, or null for zero
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Vectors(double[] b, int exponent, double @Nullable [] guess, double[] solution) {}

    private final Parts parts;
    private final Iterates iterates;

    /** Allocates everything that solves will need. Call it on the rank's thread. */
    public CheckedSolve(Rank rank, LocalSystem system, Function<RankWorkspace, ? extends KrylovMethod> factory) {
        RankWorkspace space =
                new RankWorkspace(rank, system, !system.preconditioner().isIdentity());
        iterates = new Iterates(rank, system, space);
        space.make(factory);
        parts = new Parts(rank, space, iterates);
    }

    /** Has the SIMD forms of the method's loops compiled now. */
    public void requestSimd() {
        parts.space.requestSimd();
    }

    /** Makes the next solve do all that the first one did. */
    public void forget() {
        iterates.forget();
    }

    /** Takes another system with the same layout. */
    public void use(LocalSystem system) {
        iterates.use(system);
    }

    public SolveResult solve(Vectors vectors, StoppingSettings stopping, IterationObserver iterationObserver) {
        boolean solving = stopping.mode() == StoppingSettings.Mode.SOLVE;
        iterates.loadRightHandSide(vectors.b, vectors.exponent);
        RangeProjection projection = new RangeProjection(iterates);
        double norm = iterates.startFrom(vectors.guess);
        StoppingCriterion criterion = StoppingCriterion.of(stopping, iterates);
        if (solving && projection.projectIfUnsolvable(criterion)) {
            norm = iterates.startFrom(vectors.guess);
        }
        boolean solvedAlready = criterion.isMetBy(iterates.bestNorm());
        if (!solvedAlready) {
            iterates.probePreconditioner();
        }

        iterates.system().preconditioner().solveBegins();
        RestartCycle cycle = new RestartCycle(parts, stopping, iterationObserver);
        RestartPolicy policy = new RestartPolicy();
        RestartLoop loop = new RestartLoop(parts, stopping.mode(), criterion, cycle, policy);
        Status status = stopping.mode() == StoppingSettings.Mode.TIMED && !solvedAlready
                ? loop.repeat(norm, vectors.guess)
                : loop.converge(norm, Double.POSITIVE_INFINITY);
        status = projection.judge(status, vectors, criterion);
        iterates.storeBest(vectors.solution);

        Iterates.Norms reached = iterates.bestNorms();
        StopReason reason = policy.reason();
        if (solving
                && stopping.rowScaled()
                && cycle.remaining() > 0
                && failedByRowSizes(status, projection, criterion)) {
            policy.systemChanged();
            reached = goOnWithRowsScaled(loop, criterion, vectors.solution);
            status = criterion.isMetBy(reached.plain()) ? Status.CONVERGED : status;
        }
        boolean rowScaled =
                stopping.mode() != StoppingSettings.Mode.TIMED && status == Status.CONVERGED && stopping.rowScaled();
        if (solving && rowScaled && criterion.needsRowScaling(reached) && cycle.remaining() > 0) {
            policy.systemChanged();
            reached = goOnWithRowsScaled(loop, criterion, vectors.solution);
        }
        parts.rank.lap(Phase.UPKEEP);

        Iterates.Norms b = iterates.rightHandNorms();
        return new SolveResult(
                status,
                status == Status.CONVERGED ? policy.reason() : reason,
                cycle.iterations(),
                cycle.replacements(),
                policy.restarts(),
                vectors.solution,
                StoppingCriterion.ratio(reached.plain(), b.plain()),
                StoppingCriterion.ratio(reached.scaled(), b.scaled()),
                rowScaled && criterion.isBadlyScaled(reached),
                iterates.system().properties().rowsSumToZero(),
                projection.shareSetAside(criterion),
                iterates.nonlinearity());
    }

    /** Returns whether a solve has given up with little gained, on rows of very different sizes. */
    private boolean failedByRowSizes(Status status, RangeProjection projection, StoppingCriterion criterion) {
        if (status == Status.CONVERGED
                || status == Status.CANCELLED
                || projection.shareSetAside(criterion) > 0
                || !(iterates.bestNorm() > NOWHERE * iterates.rightHandNorms().plain())) {
            return false;
        }
        LocalSystem system = iterates.system();
        DoubleSummaryStatistics weights = Arrays.stream(
                        system.weights(), VectorLayout.FIRST, system.layout().end())
                .summaryStatistics();
        return parts.rank.max(weights.getMax()) > WIDE_ROWS * parts.rank.min(weights.getMin());
    }

    /**
     * Goes on from the best iterate, and replaces the solution only by one that meets the tolerance. Returns its
     * residual's norms.
     */
    private Iterates.Norms goOnWithRowsScaled(RestartLoop loop, StoppingCriterion criterion, double[] solution) {
        Iterates.Norms before = iterates.bestNorms();
        double leverage = iterates.scaleRowsAgainst(criterion.reference()).largestFactor();
        loop.converge(iterates.restartFromBest(), criterion.scaledTarget() / leverage);
        if (!criterion.isMetBy(iterates.bestNorms().plain())) {
            return before;
        }
        iterates.storeBest(solution);
        return iterates.bestNorms();
    }
}
