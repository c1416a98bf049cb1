package org.pipekrylov.internal.solver.auto;

import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.checked.SolveResult;

/** Adds up the runs of one solve, and shows them to its observer as if they were one. */
final class Tally implements IterationObserver {
    private final IterationObserver observer;
    private final int limit;
    private int iterations;
    private int replacements;
    private int starts;
    private double work;

    /** That of the present run's right-hand side in the user's, and whether that run has yet to iterate. */
    private double share = 1;

    private boolean fresh;

    Tally(IterationObserver observer, int limit) {
        this.observer = observer;
        this.limit = limit;
    }

    int limit() {
        return limit;
    }

    int remaining() {
        return limit - iterations;
    }

    double work() {
        return work;
    }

    void worked(double more) {
        work += more;
    }

    void begins(Equation equation) {
        share = equation.share();
        fresh = true;
    }

    void ended(SolveResult run) {
        iterations += run.iterations();
        replacements += run.replacements();
        starts += run.iterations() == 0 ? 0 : 1 + run.restarts();
    }

    /** {@return a result with the counts of all the runs} */
    SolveResult counted(SolveResult result) {
        return result.counting(iterations, replacements, Math.max(0, starts - 1));
    }

    @Override
    public void iterated(int iteration, double recurred, double localTrueResidual, boolean replaced) {
        if (fresh && iterations > 0) {
            observer.restarted();
        }
        fresh = false;
        observer.iterated(iterations + iteration, share * recurred, share * localTrueResidual, replaced);
    }

    @Override
    public void restarted() {
        if (!fresh) {
            observer.restarted();
        }
    }

    @Override
    public boolean wantsTrueResidual() {
        return observer.wantsTrueResidual();
    }
}
