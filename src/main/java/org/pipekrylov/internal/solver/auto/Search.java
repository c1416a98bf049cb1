package org.pipekrylov.internal.solver.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.checked.Rounding;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.checked.StopReason;
import org.pipekrylov.internal.solver.checked.Supervisor;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.lu.Lu;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.value.Status;

/**
 * Solves equations with one matrix by giving {@linkplain Turn turns} to the candidates, always to the one that looks
 * cheapest. One that runs out of budget is put aside with its set-up, and the next goes on from the best iterate. All
 * that it decides on is counted and known to every rank, so all decide alike.
 */
final class Search {
    /** A set-up looks for a wish to stop after this much work, which is about a second. */
    private static final double SLICE = 2e9;

    /** A set-up may take this share of the heap. Those that are put aside are let go before they hold as much. */
    private static final double SHARE_OF_HEAP = 0.5;

    /** Some hundredths of a second. Until solves have taken that, a choice that works stays, and so do the bits. */
    private static final double BRIEF = 5e7;

    final Candidates list;
    final Logbook logbook = new Logbook();

    private final Rank rank;
    private final Solvers solvers;
    private final LocalSystem system;
    private final List<Candidate> candidates = new ArrayList<>();
    private final double heap;

    /** The one that had the last turn, or will have the first, and its method then. */
    private Candidate current;

    private MethodSettings method;

    /** Whether all is still as it was before the first solve, but for the first candidate's own record. */
    private boolean untouched = true;

    private boolean inverseFailed;
    private int solves;
    private double workOfSolves;

    /** It has a candidate once it has {@linkplain #start started}. */
    Search(Rank rank, Candidates list, LocalSystem system, Solvers solvers) {
        this.rank = rank;
        this.list = list;
        this.system = system;
        this.solvers = solvers;
        heap = rank.min(SHARE_OF_HEAP * (double) Runtime.getRuntime().maxMemory());
        list.recipes.forEach(recipe -> candidates.add(new Candidate(recipe)));
        current = candidates.get(0);
        method = current.method();
    }

    /** Builds the first that looks cheapest and can be built. */
    void start() {
        Tally tally =
                new Tally(IterationObserver.NOBODY, list.settings.stopping().iterations());
        Standings standings = standings(tally, usualTolerance());
        Candidate next;
        while ((next = standings.cheapest(1)) != null && next.preconditioner() == null) {
            prepare(next, Double.POSITIVE_INFINITY);
        }
        if (next == null) {
            throw new UnsuitableException("no preconditioner could be built. " + logbook);
        }
        current = next;
        method = next.method();
    }

    /**
     * Starts on new values, with the preconditioner that an earlier search was using. If that had to be searched for,
     * its record counts for more than any estimate.
     */
    void succeed(Search earlier, Heritage heritage) {
        Candidate before = earlier.current;
        RankPreconditioner old = before.preconditioner();
        for (Candidate twin : candidates) {
            if (old == null
                    || before.isOut()
                    || !twin.recipe.preconditioner().builtIn().equals(before.kind())) {
                continue;
            } else if (heritage == Heritage.KEPT) {
                twin.keep(old, list.settings.preconditioner().automatic());
                twin.learnFrom(before);
                current = twin;
                method = twin.method();
                return;
            } else if (heritage == Heritage.UPDATED && twin.recipe.isLike(before.recipe)) {
                twin.update(before, old);
            }
            if (!earlier.untouched) {
                twin.learnFrom(before);
                untouched = false;
            }
        }
        start();
    }

    Candidate current() {
        return current;
    }

    /** {@return the work of one of that candidate's iterations, or 0 if it is out} */
    double iterationWork() {
        return current.isOut() ? 0 : current.iterationWork();
    }

    MethodSettings method() {
        return method;
    }

    /** {@return whether even the exact inverse has left an equation unsolved, as only a singular matrix lets it} */
    boolean inverseFailed() {
        return inverseFailed;
    }

    /** {@return how many null vectors the exact inverse has met} */
    int nullity() {
        return candidates.stream()
                .mapToInt(each -> each.isExact() && each.preconditioner() instanceof Lu factors ? factors.nullity() : 0)
                .sum();
    }

    boolean untouched() {
        return untouched;
    }

    /** Gives the present candidate other methods. */
    void restrictTo(List<MethodSettings> methods) {
        current.restrictTo(methods);
        method = current.method();
    }

    /** Forgets the solves, in which the first candidate has been the only one. */
    void forget() {
        current.reset();
        method = current.method();
        solves = 0;
        workOfSolves = 0;
    }

    /** Hears of a user's solve. What has failed on another right-hand side may not fail on this one. */
    void solveBegins() {
        if (candidates.stream().allMatch(Candidate::isOut) || current.isOut()) {
            candidates.stream().filter(each -> each.preconditioner() != null).forEach(Candidate::reset);
        }
        solves++;
    }

    /** {@return the solver of the present candidate, and with it that of the last turn} */
    CheckedSolve solver() {
        return solvers.of(
                system, method, Objects.requireNonNullElse(current.preconditioner(), RankPreconditioner.NONE));
    }

    /** {@return a solve by the present candidate alone, which nothing calls off} */
    SolveResult once(double[] b, double @Nullable [] guess, StoppingSettings stopping, IterationObserver observer) {
        return solver().solve(new CheckedSolve.Vectors(b, guess, ArrayPool.doubles(b.length)), stopping, observer)
                .orElseThrow();
    }

    /** {@return the best result of all the turns that an equation takes} */
    SolveResult solve(Equation equation, Tally tally) {
        Standings standings = standings(tally, equation.stopping().tolerance());
        double mostWork = tally.work() + equation.mostWork();
        SolveResult best = null;
        double[] resumed = null;
        double residual = 1;
        Candidate next = keepsItsPlace() ? current : standings.cheapest(residual);
        for (; next != null && tally.work() + next.setUpAhead() < mostWork; next = standings.cheapest(residual)) {
            if (next.preconditioner() == null && tally.remaining() > 0 && !rank.stopAgreed()) {
                untouched = false;
                tally.worked(prepare(next, SLICE));
                hearOfStop();
                continue;
            } else if (next.preconditioner() != null) {
                untouched &= next.equals(current);
                current = next;
                method = next.method();
            }
            Turn turn =
                    new Turn(current.isOut() ? next : current, equation, standings, residual, mostWork - tally.work());
            SolveResult run = run(equation, resumed, tally, turn);
            if (isSolved(run, equation, turn)) {
                current.succeeded(turn.descent);
                return run;
            }
            best = best == null || distance(run) <= distance(best) ? run : best;
            if (isHopeless(run, tally) || hasNoSolution(run)) {
                return givenUp(best, run, tally);
            }
            putAside(run, turn);
            if (inverseFailed && equation.share() <= IterativeRefinement.SOLVES) {
                // The matrix is singular, and this right-hand side is only the rounding of a solution.
                break;
            }
            // After a pivot that should have vanished, x may be so large that rounding it is all that is left.
            if (distance(run) < residual && run.diagnosis().rounding() != Rounding.OF_HUGE_SOLUTION) {
                resumed = run.solution();
                residual = distance(run);
            }
        }
        best = best != null ? best : run(equation, null, tally, (iterations, share) -> false);
        return givenUp(best, best, tally);
    }

    /** Returns the best solution, with the ending of a run. A turn's budget is no limit that the user could raise. */
    private static SolveResult givenUp(SolveResult best, SolveResult run, Tally tally) {
        StopReason ending =
                run.stopReason() == StopReason.LIMIT && tally.remaining() > 0 ? StopReason.STALLED : run.stopReason();
        return best.converged() ? best : best.judged(ending.status(), ending, run.diagnosis(), run.accuracy());
    }

    /** Returns whether the solves so far were too brief to repay a second look at the one that has done them. */
    private boolean keepsItsPlace() {
        return (workOfSolves < BRIEF || solves == 1)
                && !current.isOut()
                && current.preconditioner() != null
                && (current.proven() || untouched);
    }

    private SolveResult run(Equation equation, double @Nullable [] resumed, Tally tally, Supervisor supervisor) {
        tally.begins(equation);
        double[] b = equation.b();
        SolveResult run = solver().solve(
                        new CheckedSolve.Vectors(b, equation.guess(), resumed, ArrayPool.doubles(b.length)),
                        equation.stopping().withIterations(tally.remaining()),
                        tally,
                        supervisor)
                .orElseThrow();
        tally.ended(run);
        double work = run.iterations() * iterationWork();
        tally.worked(work);
        workOfSolves += work;
        return run;
    }

    private static boolean isSolved(SolveResult run, Equation equation, Turn turn) {
        return run.converged()
                || (equation.refined()
                        && !turn.ranOut()
                        && run.stopReason() == StopReason.TARGET
                        && IterativeRefinement.resolves(run));
    }

    /** The exact inverse solves a singular system if it can be solved, unless the method asks for a definite one. */
    private boolean hasNoSolution(SolveResult run) {
        return current.isExact() && nullity() > 0 && !method.has(Algorithm.Trait.SYMMETRIC) && run.iterations() > 1;
    }

    /** Returns whether no other candidate could do better. */
    private static boolean isHopeless(SolveResult run, Tally tally) {
        Rounding rounding = run.diagnosis().rounding();
        return run.status() == Status.CANCELLED
                || tally.remaining() <= 0
                || (run.diagnosis().outsideRange() > 0 && run.stopReason() == StopReason.TARGET)
                || rounding == Rounding.LIMITS_SOLUTION
                || rounding == Rounding.LIMITS_RESIDUAL;
    }

    private static double distance(SolveResult run) {
        return Math.max(run.relativeResidual(), run.scaledResidual());
    }

    private void putAside(SolveResult run, Turn turn) {
        untouched = false;
        inverseFailed |= current.isExact() && !method.has(Algorithm.Trait.SYMMETRIC);
        logbook.ended(current.kind(), method, turn.ranOut() ? StopReason.LIMIT : run.stopReason(), run.iterations());
        if (turn.ranOut()) {
            current.ranOut(turn.descent);
        } else {
            current.failed(turn.descent);
        }
        if (run.stopReason() == StopReason.INDEFINITE && Candidate.isDiagonal(current.kind())) {
            candidates.forEach(Candidate::learnIndefinite);
        }
    }

    /** Takes a step of a set-up, and returns its work. */
    private double prepare(Candidate candidate, double slice) {
        double bytes = candidate.recipe.bytes();
        if (bytes > heap) {
            logbook.refused(candidate.kind() + " was left out, since it may need more memory than the heap has");
            candidate.refuse();
            return 0;
        }
        List<Candidate> aside = candidates.stream()
                .filter(each -> !each.equals(candidate) && each.preconditioner() != null)
                .toList();
        if (bytes + aside.stream().mapToDouble(each -> each.recipe.bytes()).sum() > heap) {
            logbook.refused("To save memory, what was put aside was not kept");
            aside.stream().filter(each -> each.recipe.bytes() > 0).forEach(Candidate::release);
        }
        try {
            return candidate.prepare(slice);
        } catch (UnsuitableException refused) {
            if (!list.settings.preconditioner().automatic()) {
                throw refused;
            }
            logbook.refused(BadInputException.marked(refused));
            candidate.refuse();
            return 0;
        }
    }

    /** Only a reduction tells the ranks that the user wants to stop. */
    private void hearOfStop() {
        rank.lap(Phase.UPKEEP);
        double[] nothing = new double[1];
        rank.sum(nothing, nothing, 1);
    }

    private double usualTolerance() {
        return list.settings.auto().goal() == AutoSettings.Goal.DIGITS
                ? IterativeRefinement.FIRST_TOLERANCE
                : list.settings.stopping().tolerance();
    }

    /** A program that has solved so many times is taken to solve as often again. */
    private Standings standings(Tally tally, double tolerance) {
        AutoSettings auto = list.settings.auto();
        int later =
                solves <= auto.solves() ? auto.solves() - Math.max(1, solves) : workOfSolves < BRIEF ? 0 : solves - 1;
        return new Standings(
                candidates,
                tally,
                tolerance,
                later * Standings.digitsOf(usualTolerance()),
                auto.goal() == AutoSettings.Goal.DIGITS);
    }
}
