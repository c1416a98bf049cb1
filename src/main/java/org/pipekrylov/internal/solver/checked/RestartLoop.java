package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Status;

/** Runs the cycles of one solve, each from a true residual, until that is small enough or there is no hope. */
final class RestartLoop {

    /** A restart may begin this much above the best residual, since a way out of a breakdown can lead uphill. */
    private static final double TOLERATED_SETBACK = 100;

    private final CheckedSolve.Parts parts;
    private final Iterates iterates;
    private final StoppingSettings.Mode mode;
    private final StoppingCriterion criterion;
    private final RestartCycle cycle;
    private final RestartPolicy policy;

    RestartLoop(
            CheckedSolve.Parts parts,
            StoppingSettings.Mode mode,
            StoppingCriterion criterion,
            RestartCycle cycle,
            RestartPolicy policy) {
        this.parts = parts;
        this.iterates = parts.iterates();
        this.mode = mode;
        this.criterion = criterion;
        this.cycle = cycle;
        this.policy = policy;
    }

    /**
     * Iterates from the iterate that was last checked.
     *
     * @param firstNorm that of its residual
     * @param mostNorm that the method's own form of the residual may have at the end of a cycle
     */
    Status converge(double firstNorm, double mostNorm) {
        double norm = firstNorm;
        while (mayGoOn() && !policy.givesUp(mode)) {
            double bestBefore = iterates.bestNorm();
            StopReason latest = cycle.run(norm, policy.aim() * criterion.target(), mostNorm, policy.shadowSeed());
            norm = chooseRestart();
            policy.ended(latest, bestBefore, iterates.bestNorm());
            if (policy.wantsStrongerPreconditioner() && mayGoOn() && fallBack(latest)) {
                policy.preconditionerChanged();
                norm = iterates.restartUnlessHuge(criterion.target());
            }
        }
        iterates.reconsiderHuge();
        return converged() ? Status.CONVERGED : statusShortOfTolerance();
    }

    /** Takes all the iterations, and starts over from the first guess whenever a cycle ends. */
    Status repeat(double firstNorm, double @Nullable [] guess) {
        double norm = firstNorm;
        int seed = 0;
        while (true) {
            int before = cycle.iterations();
            policy.timed(cycle.run(norm, criterion.target(), Double.POSITIVE_INFINITY, seed));
            iterates.check(iterates.base);
            seed += cycle.iterations() == before ? 1 : 0;
            if (parts.rank().stopAgreed() || cycle.remaining() <= 0 || seed > RestartPolicy.MOST_FAILURES_IN_A_ROW) {
                return statusShortOfTolerance();
            }
            norm = iterates.startFrom(guess);
        }
    }

    private boolean converged() {
        return criterion.isMetBy(iterates.bestNorm());
    }

    private boolean mayGoOn() {
        return !converged() && !parts.rank().stopAgreed() && cycle.remaining() > 0;
    }

    private Status statusShortOfTolerance() {
        return parts.rank().stopAgreed()
                ? Status.CANCELLED
                : cycle.remaining() <= 0
                        ? Status.ITERATION_LIMIT
                        : policy.reason().status();
    }

    /** Checks what a cycle produced, leaves the most promising iterate as the base, and returns its residual norm. */
    private double chooseRestart() {
        double norm = iterates.check(iterates.base);
        if (converged()) {
            return norm;
        }
        if (cycle.savedAnIterate()) {
            if (iterates.check(iterates.lowest) < norm) {
                parts.space().copy(iterates.lowest, iterates.base);
            }
            norm = iterates.check(iterates.base);
        }
        return norm <= TOLERATED_SETBACK * iterates.bestNorm() ? norm : iterates.restartFromBest();
    }

    /** Asks for another preconditioner, and returns whether there was one. */
    private boolean fallBack(StopReason latest) {
        String cause =
                switch (latest.status()) {
                    case BREAKDOWN -> "broke down";
                    case DIVERGENCE -> "diverged";
                    default -> "stalled";
                };
        if (mode != StoppingSettings.Mode.SOLVE
                || !iterates.system().preconditioner().fallBack(cause + " at iteration " + cycle.iterations())) {
            return false;
        }
        parts.space().forget();
        return true;
    }
}
