package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.value.Status;

/**
 * Sets aside the constant part of b, which no solution can give where constants are a null space of the transpose too.
 * A method would otherwise drift away along them.
 */
final class RangeProjection {
    private final Iterates iterates;
    private final boolean declared;
    private final double givenNorm;
    private final double outsideNorm;

    /** Whether it was done without the user's leave, so that the solution must answer for all of b. */
    private boolean undeclared;

    /**
     * Looks at a right-hand side that has just been loaded, and projects it if the user has declared the null space.
     */
    RangeProjection(Iterates iterates) {
        this.iterates = iterates;
        declared = iterates.system().properties().declared();
        givenNorm = iterates.rightHandNorms().plain();
        outsideNorm = iterates.outsideRange();
        if (declared && outsideNorm > 0) {
            iterates.setConstantsAside();
        }
    }

    /**
     * Projects it after all if the tolerance cannot be met, to find the nearest thing to a solution. Returns whether it
     * did.
     */
    boolean projectIfUnsolvable(StoppingCriterion criterion) {
        undeclared = !declared && !criterion.isMetBy(outsideNorm);
        if (undeclared) {
            iterates.setConstantsAside();
        }
        return undeclared;
    }

    /** {@return a solve's status for the right-hand side that its user means} */
    Status judge(Status projected, CheckedSolve.Vectors vectors, StoppingCriterion criterion) {
        if (!undeclared) {
            return projected;
        }
        iterates.returnToBest();
        iterates.loadRightHandSide(vectors.b(), vectors.exponent());
        iterates.check(iterates.base);
        return criterion.isMetBy(iterates.bestNorm())
                ? Status.CONVERGED
                : projected == Status.CONVERGED ? Status.STAGNATION : projected;
    }

    /** {@return the share of b that was set aside, or 0 if the tolerance would not notice it} */
    double shareSetAside(StoppingCriterion criterion) {
        return (declared || undeclared) && !criterion.isMetBy(outsideNorm) ? outsideNorm / givenNorm : 0;
    }
}
