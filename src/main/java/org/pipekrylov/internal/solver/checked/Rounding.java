package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** How far a residual that misses the tolerance is explained by rounding x to doubles. */
public enum Rounding {
    /** It is not, or that was not looked into. */
    UNPROVEN,
    /** What misses the tolerance is rounding, but x could still be better in another norm. */
    LIMITS_RESIDUAL,
    /** All norms are rounding, so x solves a system that differs from the given one in its last digits only. */
    LIMITS_SOLUTION,
    /** Likewise, but x is huge beside b, as it may be where there is no solution. */
    OF_HUGE_SOLUTION;

    /** One sample could cancel by chance in a small system. */
    private static final int SAMPLES = 2;

    /**
     * Rounding moves an entry by about a fifth of the machine's epsilon. This is ten times that, since a method comes
     * only near to the best x.
     */
    private static final double MOVE = 2 * Math.ulp(1.0);

    /** Rounding that takes over half of b's digits shows a condition number above 1e8. */
    private static final double HALF_THE_DIGITS = 1e-8;

    /** Moves the best iterate's entries in their last digits, and sees what that does. All ranks ask together. */
    static Rounding of(CheckedSolve.Parts parts, StoppingCriterion criterion) {
        Iterates iterates = parts.iterates();
        Norms floor = new Norms(0, 0);
        for (int sample = 1; sample <= SAMPLES; sample++) {
            parts.space().random(iterates.scratch, -sample);
            double[] moves = iterates.scratch.values();
            for (int i = VectorLayout.FIRST; i < parts.prepared().layout().end(); i++) {
                moves[i] = (moves[i] + Math.copySign(0.5, moves[i]))
                        * iterates.best.values()[i];
            }
            parts.prepared().operator().multiply(moves, iterates.lowest.values());
            floor = floor.max(iterates.norms(iterates.lowest).times(MOVE));
        }
        Norms residual = iterates.bestNorms();
        boolean plain = residual.plain() <= floor.plain();
        boolean scaled = residual.scaledAtMost(floor);
        if (floor.scaledShareOf(iterates.rightHandNorms()) > HALF_THE_DIGITS) {
            // An x that is no better than zero is only huge, as a bad first guess may be.
            return plain && scaled && residual.scaledShareOf(iterates.rightHandNorms()) < 1
                    ? OF_HUGE_SOLUTION
                    : UNPROVEN;
        } else if (plain && scaled) {
            return LIMITS_SOLUTION;
        }
        return (plain || criterion.isReachedBy(residual.plain())) && (scaled || criterion.passesScaled(residual))
                ? LIMITS_RESIDUAL
                : UNPROVEN;
    }
}
