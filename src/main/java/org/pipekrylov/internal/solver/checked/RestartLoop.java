package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.settings.StoppingSettings;

/** Runs the cycles of one solve, each from a true residual, until that is small enough or there is no hope. */
final class RestartLoop {

    /** A restart may begin this much above the best residual, since a way out of a breakdown can lead uphill. */
    private static final double TOLERATED_SETBACK = 100;

    private final CheckedSolve.Parts parts;
    private final Iterates iterates;
    private final StoppingSettings.Mode mode;
    private final StoppingCriterion criterion;
    private final RestartCycle cycle;
    private final RestartPolicy policy = new RestartPolicy();

    RestartLoop(
            CheckedSolve.Parts parts,
            StoppingSettings stopping,
            StoppingCriterion criterion,
            IterationObserver observer) {
        this.parts = parts;
        this.iterates = parts.iterates();
        this.mode = stopping.mode();
        this.criterion = criterion;
        this.cycle = new RestartCycle(parts, stopping, observer);
    }

    /**
     * Iterates on the system in use, from the iterate that was last checked. Earlier failures do not count.
     *
     * @param firstSize that of its residual
     * @param mostNorm that the method's own form of the residual may have at the end of a cycle
     */
    void converge(double firstSize, double mostNorm) {

        policy.systemChanged();
        double size = firstSize;
        while (mustGoOn() && !policy.givesUp(mode)) {
            double bestBefore = iterates.bestSize();
            StopReason latest = cycle.run(size, policy.aim() * criterion.target(), mostNorm, policy.shadowSeed());
            size = chooseRestart();
            policy.ended(latest, bestBefore, iterates.bestSize());
            if (!parts.supervisor().restartsAfter(latest)) {
                return;
            }
        }
    }

    /** Takes all the iterations, and starts over from the first guess whenever a cycle ends. */
    void repeat(double firstSize) {
        double size = firstSize;
        int seed = 0;
        while (true) {
            int before = cycle.iterations();
            policy.timed(cycle.run(size, criterion.target(), Double.POSITIVE_INFINITY, seed));
            iterates.check(iterates.base);
            seed += cycle.iterations() == before ? 1 : 0;
            if (!mayGoOn() || seed > RestartPolicy.MOST_FAILURES_IN_A_ROW) {
                return;
            }
            size = iterates.startFromGuess();
        }
    }

    boolean mayGoOn() {
        return !parts.rank().stopAgreed() && cycle.remaining() > 0;
    }

    /** {@return why the solve has ended, if that was short of the tolerance} */
    StopReason ending() {
        return parts.rank().stopAgreed()
                ? StopReason.CANCELLED
                : cycle.remaining() <= 0 ? StopReason.LIMIT : policy.reason();
    }

    /** {@return whether the method has stopped by itself at least once, and not only at the limit} */
    boolean hasEndedACycle() {
        return ending() != StopReason.LIMIT || restarts() > 0;
    }

    boolean passedMilestone() {
        return cycle.passedMilestone();
    }

    int iterations() {
        return cycle.iterations();
    }

    int replacements() {
        return cycle.replacements();
    }

    int restarts() {
        return policy.restarts();
    }

    private boolean reached() {
        return criterion.isReachedBy(iterates.bestSize());
    }

    private boolean mustGoOn() {
        return !reached() && mayGoOn();
    }

    /** Checks what a cycle produced, leaves the most promising iterate as the base, and returns its residual's size. */
    private double chooseRestart() {
        double size = iterates.check(iterates.base);
        if (reached()) {
            return size;
        }
        if (cycle.savedAnIterate()) {
            if (iterates.check(iterates.lowest) < size) {
                parts.space().copy(iterates.lowest, iterates.base);
            }
            size = iterates.check(iterates.base);
        }
        return size <= TOLERATED_SETBACK * iterates.bestSize() ? size : iterates.startFromBest();
    }
}
