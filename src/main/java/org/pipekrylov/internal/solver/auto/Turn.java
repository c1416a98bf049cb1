package org.pipekrylov.internal.solver.auto;

import org.pipekrylov.internal.solver.checked.StopReason;
import org.pipekrylov.internal.solver.checked.Supervisor;

/** One run of a candidate. It lasts for the candidate's budget, and then for as long as no other looks cheaper. */
final class Turn implements Supervisor {
    /** A method that is stopped loses its Krylov space, so a rival must be this much cheaper. */
    private static final double WORTH_CHANGING = 1.5;

    final Descent descent;

    private final Candidate candidate;
    private final Equation equation;
    private final Standings standings;
    private final double rival;
    private final double mostIterations;
    private final double budget;
    private boolean ranOut;

    /** Starts from a residual, as a share of the equation's right-hand side, and may do so much work. */
    Turn(Candidate candidate, Equation equation, Standings standings, double residual, double mostWork) {
        this.candidate = candidate;
        this.equation = equation;
        this.standings = standings;
        descent = new Descent(residual);
        rival = standings.leastPrice(candidate, residual);
        mostIterations = mostWork / candidate.iterationWork();
        budget = standings.budgetOf(candidate, residual);
    }

    /** {@return whether it has stopped the solve} */
    boolean ranOut() {
        return ranOut;
    }

    @Override
    public boolean allows(int iterations, double residual) {
        descent.iterated(iterations, residual);
        ranOut = iterations >= mostIterations
                || (iterations >= budget && standings.priceOf(candidate, descent) > WORTH_CHANGING * rival);
        return !ranOut;
    }

    /** What is not definite stays so. Where rounding has spoilt a cycle that reached its target, refinement goes on. */
    @Override
    public boolean restartsAfter(StopReason ending) {
        return ending != StopReason.INDEFINITE && !(ending == StopReason.TARGET && equation.refined());
    }

    @Override
    public double milestone() {
        return equation.milestone();
    }
}
