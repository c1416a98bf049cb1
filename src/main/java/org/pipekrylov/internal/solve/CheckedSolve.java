package org.pipekrylov.internal.solve;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.preconditioner.RankPreconditioner;
import org.pipekrylov.value.Status;

/**
 * One rank's part in a solve that can be trusted, whatever the method. A method's own residual only decides when to
 * look; the status comes from a true residual, and the solution returned is the best one that was checked.
 */
public final class CheckedSolve {
    /** The vectors that a solve keeps besides the method's. */
    public static final int OWN_VECTORS = 6;

    /** The values in the reduction of a check. */
    public static final int OWN_SUMS = Norm.SUMS;

    /** A cycle counts as a success if it lowers the best true residual to this share. */
    private static final double SUCCESS = 0.9;

    private static final int MOST_FAILURES_IN_A_ROW = 4;

    /** A restart may begin this much above the best residual, since a way out of a breakdown can lead uphill. */
    private static final double TOLERATED_SETBACK = 100;

    /** After a near miss, aim lower, or the next check would miss as narrowly. */
    private static final double AIM_AFTER_MISS = 0.5;

    /** What a {@link Cycle} works with. */
    record Parts(Rank rank, LocalSystem system, RankWorkspace space, KrylovMethod method, Iterates iterates) {}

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
                new RankWorkspace(rank, system, !system.preconditioner().equals(RankPreconditioner.NONE));
        iterates = new Iterates(rank, system, space);
        parts = new Parts(rank, system, space, space.make(factory), iterates);
    }

    /** Makes the next solve do all that the first one did. */
    public void forget() {
        parts.space.forget();
    }

    public Outcome solve(Vectors vectors, Goal goal, Watcher watcher) {
        iterates.loadRightHandSide(vectors.b, vectors.exponent);
        Cycle cycle = new Cycle(parts, goal, watcher);
        double norm = startFrom(iterates.rightHandNorm() == 0 ? null : vectors.guess);
        Outcome outcome = goal.mode() == Goal.Mode.TIMED && !meets(goal)
                ? repeat(cycle, goal, vectors.guess, norm)
                : converge(cycle, goal, norm);
        iterates.storeBest(vectors.solution);
        parts.rank.lap(Phase.UPKEEP);
        return outcome;
    }

    /** Checks the first guess, or zero if there is none or its residual overflows. */
    private double startFrom(double @Nullable [] guess) {
        if (guess != null) {
            iterates.loadGuess(guess);
            double norm = iterates.check(iterates.base);
            if (Double.isFinite(norm)) {
                return norm;
            }
        }
        return iterates.startFromZero();
    }

    private Outcome converge(Cycle cycle, Goal goal, double firstNorm) {
        double norm = firstNorm;
        double target = goal.tolerance() * iterates.rightHandNorm();
        Ending ending = Ending.TARGET;
        int cycles = 0;
        int failures = 0;
        Status status;
        while ((status = verdict(goal, cycle, ending, cycles, failures)) == null) {
            double bestBefore = iterates.bestNorm();
            // The same start with the same shadow vector would only fail in the same way.
            Ending latest = cycle.run(norm, cycles == 0 ? target : AIM_AFTER_MISS * target, failures == 0 ? 0 : cycles);
            // Once a cycle has reached its target in vain, rounding is the limit, and a breakdown there says nothing
            // more.
            ending = failures > 0 && ending == Ending.TARGET && latest == Ending.BREAKDOWN ? ending : latest;
            cycles++;
            norm = chooseRestart(cycle, goal);
            failures = iterates.bestNorm() <= SUCCESS * bestBefore ? 0 : failures + 1;
            if ((failures > 0 || latest == Ending.STALLED)
                    && !meets(goal)
                    && cycle.remaining() > 0
                    && !parts.rank.stopAgreed()
                    && goal.mode() == Goal.Mode.SOLVE
                    && parts.system.preconditioner().strengthen(wording(latest, cycle))) {
                parts.space.forget();
                iterates.returnToBest();
                norm = iterates.check(iterates.base);
                ending = Ending.TARGET;
                failures = 0;
            }
        }
        return outcome(status, ending, cycle, cycles);
    }

    /** Returns null to go on. */
    private @Nullable Status verdict(Goal goal, Cycle cycle, Ending ending, int cycles, int failures) {
        if (meets(goal)) {
            return Status.CONVERGED;
        } else if (parts.rank.stopAgreed()) {
            return Status.CANCELLED;
        } else if (cycle.remaining() <= 0) {
            return Status.ITERATION_LIMIT;
        }
        boolean hopeless = failures >= MOST_FAILURES_IN_A_ROW
                || (ending == Ending.INDEFINITE && failures > 0)
                || (goal.mode() == Goal.Mode.SINGLE_CYCLE && cycles > 0);
        return hopeless ? reasonFor(ending) : null;
    }

    /** Checks what a cycle produced, leaves the most promising iterate as the base, and returns its residual norm. */
    private double chooseRestart(Cycle cycle, Goal goal) {
        double norm = iterates.check(iterates.base);
        if (meets(goal)) {
            return norm;
        }
        if (cycle.savedAnIterate()) {
            if (iterates.check(iterates.lowest) < norm) {
                parts.space.copy(iterates.lowest, iterates.base);
            }
            norm = iterates.check(iterates.base);
        }
        if (norm <= TOLERATED_SETBACK * iterates.bestNorm()) {
            return norm;
        }
        iterates.returnToBest();
        return iterates.check(iterates.base);
    }

    private Outcome repeat(Cycle cycle, Goal goal, double @Nullable [] guess, double firstNorm) {
        double norm = firstNorm;
        int cycles = 0;
        int seed = 0;
        while (true) {
            int before = cycle.iterations();
            Ending ending = cycle.run(norm, goal.tolerance() * iterates.rightHandNorm(), seed);
            cycles++;
            iterates.check(iterates.base);
            seed += cycle.iterations() == before ? 1 : 0;
            if (parts.rank.stopAgreed()) {
                return outcome(Status.CANCELLED, ending, cycle, cycles);
            } else if (cycle.remaining() <= 0) {
                return outcome(Status.ITERATION_LIMIT, ending, cycle, cycles);
            } else if (seed > MOST_FAILURES_IN_A_ROW) {
                return outcome(reasonFor(ending), ending, cycle, cycles);
            }
            norm = startFrom(guess);
        }
    }

    private boolean meets(Goal goal) {
        return relativeResidual() <= goal.tolerance();
    }

    private double relativeResidual() {
        return iterates.rightHandNorm() == 0 ? 0 : iterates.bestNorm() / iterates.rightHandNorm();
    }

    private Outcome outcome(Status status, Ending ending, Cycle cycle, int cycles) {
        return new Outcome(
                status, ending, cycle.iterations(), relativeResidual(), cycle.replacements(), Math.max(0, cycles - 1));
    }

    private static String wording(Ending ending, Cycle cycle) {
        return switch (reasonFor(ending)) {
                    case BREAKDOWN -> "broke down";
                    case DIVERGENCE -> "diverged";
                    default -> "stalled";
                } + " at iteration " + cycle.iterations();
    }

    private static Status reasonFor(Ending ending) {
        return switch (ending) {
            case TARGET, STALLED -> Status.STAGNATION;
            case BREAKDOWN, INDEFINITE -> Status.BREAKDOWN;
            case DIVERGED -> Status.DIVERGENCE;
            case LIMIT -> Status.ITERATION_LIMIT;
            case CANCELLED -> Status.CANCELLED;
        };
    }
}
