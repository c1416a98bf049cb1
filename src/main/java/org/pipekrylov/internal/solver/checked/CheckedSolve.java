package org.pipekrylov.internal.solver.checked;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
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

    /** A cycle counts as a success if it lowers the best true residual to this share. */
    private static final double SUCCESS = 0.9;

    private static final int MOST_FAILURES_IN_A_ROW = 4;

    /** A restart may begin this much above the best residual, since a way out of a breakdown can lead uphill. */
    private static final double TOLERATED_SETBACK = 100;

    /** After a near miss, aim lower, or the next check would miss as narrowly. */
    private static final double AIM_AFTER_MISS = 0.5;

    /** A row-scaled residual of this many times the plain one shows that some rows have drowned the others. */
    private static final double FAR_ABOVE = 100;

    /** What a {@link RestartCycle} works with. */
    record Parts(Rank rank, RankWorkspace space, KrylovMethod method, Iterates iterates) {}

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

    /** Of the current solve: the norms that its relative tolerance is a share of, and its two tolerances. */
    private Iterates.Norms reference = Iterates.Norms.WORST;

    private double tolerance;
    private double absolute;
    private int cycles;
    private StopReason ending = StopReason.TARGET;

    /** Allocates everything that solves will need. Call it on the rank's thread. */
    public CheckedSolve(Rank rank, LocalSystem system, Function<RankWorkspace, ? extends KrylovMethod> factory) {
        RankWorkspace space =
                new RankWorkspace(rank, system, !system.preconditioner().equals(RankPreconditioner.NONE));
        iterates = new Iterates(rank, system, space);
        parts = new Parts(rank, space, space.make(factory), iterates);
    }

    /** Makes the next solve do all that the first one did. */
    public void forget() {
        iterates.forget();
    }

    /** Takes another system with the same layout, and a preconditioner if the last had one. */
    public void use(LocalSystem system) {
        iterates.use(system);
    }

    public SolveResult solve(Vectors vectors, StoppingSettings goal, IterationObserver watcher) {
        iterates.loadRightHandSide(vectors.b, vectors.exponent);
        double given = iterates.rightHand().plain();
        double outside = iterates.outsideRange();
        boolean declared = iterates.system().nature().declared();
        if (declared && outside > 0) {
            iterates.setConstantsAside();
        }
        double norm = aim(goal, vectors.guess);
        // With no solution to find, a method would drift away along the constants. So it finds the nearest thing to
        // one.
        boolean unsolvable = !declared && goal.mode() == StoppingSettings.Mode.SOLVE && !meets(outside);
        if (unsolvable) {
            iterates.setConstantsAside();
            norm = startFrom(vectors.guess);
        }
        if (!meets()) {
            iterates.probePreconditioner();
        }
        RestartCycle cycle = new RestartCycle(parts, goal, watcher);
        cycles = 0;
        ending = StopReason.TARGET;
        Status status = goal.mode() == StoppingSettings.Mode.TIMED && !meets()
                ? repeat(cycle, vectors.guess, norm)
                : converge(cycle, goal, norm, Double.POSITIVE_INFINITY);
        if (unsolvable) {
            iterates.returnToBest();
            iterates.loadRightHandSide(vectors.b, vectors.exponent);
            iterates.check(iterates.base);
            status = meets() ? Status.CONVERGED : status == Status.CONVERGED ? Status.STAGNATION : status;
        }
        iterates.storeBest(vectors.solution);
        Iterates.Norms reached = iterates.ofBest();
        boolean watched = status == Status.CONVERGED && goal.mode() == StoppingSettings.Mode.SOLVE && goal.rowScaled();
        if (watched && drowned(reached) && cycle.remaining() > 0) {
            reached = goOnWeighted(cycle, goal, vectors.solution);
        }
        parts.rank.lap(Phase.UPKEEP);
        Iterates.Norms b = iterates.rightHand();
        return new SolveResult(
                status,
                ending,
                cycle.iterations(),
                cycle.replacements(),
                Math.max(0, cycles - 1),
                vectors.solution,
                share(reached.plain(), b.plain()),
                share(reached.scaled(), b.scaled()),
                watched && share(reached.scaled(), reference.scaled()) > FAR_ABOVE * share(target(), reference.plain()),
                iterates.system().nature().rowsSumToZero(),
                (declared || unsolvable) && !meets(outside) ? outside / given : 0,
                iterates.nonlinearity());
    }

    /** Checks the first guess, fixes what is small enough, and returns the residual's norm. */
    private double aim(StoppingSettings goal, double @Nullable [] guess) {
        double norm = startFrom(guess);
        reference = goal.reference() == StoppingSettings.Reference.FIRST_RESIDUAL
                ? iterates.ofBest()
                : iterates.rightHand();
        tolerance = goal.tolerance();
        absolute = iterates.inOwnUnits(goal.absoluteTolerance());
        return norm;
    }

    /**
     * Goes on from a solution that meets the tolerance, and replaces it only by another that does. Returns its
     * residual's norms.
     */
    private Iterates.Norms goOnWeighted(RestartCycle cycle, StoppingSettings goal, double[] solution) {
        Iterates.Norms before = iterates.ofBest();
        double leverage = iterates.weighAgainst(reference).leverage();
        iterates.returnToBest();
        converge(
                cycle,
                goal,
                iterates.check(iterates.base),
                target() / reference.plain() * reference.scaled() / leverage);
        if (!meets(iterates.ofBest().plain())) {
            return before;
        }
        iterates.storeBest(solution);
        return iterates.ofBest();
    }

    private boolean drowned(Iterates.Norms residual) {
        return share(residual.scaled(), reference.scaled())
                > share(Math.max(target(), FAR_ABOVE * residual.plain()), reference.plain());
    }

    /** Checks the first guess, or zero if there is none, b is zero or its residual overflows. */
    private double startFrom(double @Nullable [] guess) {
        if (guess != null && iterates.rightHand().plain() > 0) {
            iterates.loadGuess(guess);
            double norm = iterates.check(iterates.base);
            if (Double.isFinite(norm)) {
                return norm;
            }
        }
        return iterates.startFromZero();
    }

    private Status converge(RestartCycle cycle, StoppingSettings goal, double firstNorm, double mostNorm) {
        double norm = firstNorm;
        int failures = 0;
        Status status;
        while ((status = verdict(goal, cycle, failures)) == null) {
            double bestBefore = iterates.bestNorm();
            // The same start with the same shadow vector would only fail in the same way.
            StopReason latest = cycle.run(
                    norm, cycles == 0 ? target() : AIM_AFTER_MISS * target(), mostNorm, failures == 0 ? 0 : cycles);
            // Once a cycle has reached its target in vain, rounding is the limit, and a breakdown there says nothing
            // more.
            ending = failures > 0 && ending == StopReason.TARGET && latest == StopReason.BREAKDOWN ? ending : latest;
            cycles++;
            norm = chooseRestart(cycle);
            failures = iterates.bestNorm() <= SUCCESS * bestBefore ? 0 : failures + 1;
            if ((failures > 0 || latest == StopReason.STALLED)
                    && !meets()
                    && cycle.remaining() > 0
                    && !parts.rank.stopAgreed()
                    && goal.mode() == StoppingSettings.Mode.SOLVE
                    && iterates.system().preconditioner().strengthen(wording(latest, cycle))) {
                parts.space.forget();
                iterates.returnToBest();
                norm = iterates.check(iterates.base);
                ending = StopReason.TARGET;
                failures = 0;
            }
        }
        return status;
    }

    /** Returns null to go on. */
    private @Nullable Status verdict(StoppingSettings goal, RestartCycle cycle, int failures) {
        if (meets()) {
            return Status.CONVERGED;
        } else if (parts.rank.stopAgreed()) {
            return Status.CANCELLED;
        } else if (cycle.remaining() <= 0) {
            return Status.ITERATION_LIMIT;
        }
        boolean hopeless = failures >= MOST_FAILURES_IN_A_ROW
                || (ending == StopReason.INDEFINITE && failures > 0)
                || (goal.mode() == StoppingSettings.Mode.SINGLE_CYCLE && cycles > 0);
        return hopeless ? reasonFor(ending) : null;
    }

    /** Checks what a cycle produced, leaves the most promising iterate as the base, and returns its residual norm. */
    private double chooseRestart(RestartCycle cycle) {
        double norm = iterates.check(iterates.base);
        if (meets()) {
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

    private Status repeat(RestartCycle cycle, double @Nullable [] guess, double firstNorm) {
        double norm = firstNorm;
        int seed = 0;
        while (true) {
            int before = cycle.iterations();
            ending = cycle.run(norm, target(), Double.POSITIVE_INFINITY, seed);
            cycles++;
            iterates.check(iterates.base);
            seed += cycle.iterations() == before ? 1 : 0;
            if (parts.rank.stopAgreed()) {
                return Status.CANCELLED;
            } else if (cycle.remaining() <= 0) {
                return Status.ITERATION_LIMIT;
            } else if (seed > MOST_FAILURES_IN_A_ROW) {
                return reasonFor(ending);
            }
            norm = startFrom(guess);
        }
    }

    private double target() {
        return Math.max(tolerance * reference.plain(), absolute);
    }

    private boolean meets() {
        return meets(iterates.bestNorm());
    }

    private boolean meets(double norm) {
        return norm <= absolute || norm / reference.plain() <= tolerance;
    }

    private static double share(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }

    private static String wording(StopReason ending, RestartCycle cycle) {
        return switch (reasonFor(ending)) {
                    case BREAKDOWN -> "broke down";
                    case DIVERGENCE -> "diverged";
                    default -> "stalled";
                } + " at iteration " + cycle.iterations();
    }

    private static Status reasonFor(StopReason ending) {
        return switch (ending) {
            case TARGET, STALLED -> Status.STAGNATION;
            case BREAKDOWN, INDEFINITE -> Status.BREAKDOWN;
            case DIVERGED -> Status.DIVERGENCE;
            case LIMIT -> Status.ITERATION_LIMIT;
            case CANCELLED -> Status.CANCELLED;
        };
    }
}
