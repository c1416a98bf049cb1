package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.transform.ConstantNullSpace;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * Sets aside the constant part of b, which no solution can give where constants are a null space of the transpose too.
 * A method would otherwise drift away along them.
 */
final class RangeProjection {
    private final Iterates iterates;
    private final ConstantNullSpace constants;
    private final boolean declared;
    private final boolean solving;
    private final double givenNorm;
    private final double outsideNorm;
    private double shareSetAside;

    /**
     * Looks at a right-hand side that has just been loaded, and projects it if the user has declared the null space.
     */
    RangeProjection(CheckedSolve.Parts parts, StoppingSettings stopping) {
        LocalSystem prepared = parts.prepared();
        iterates = parts.iterates();
        constants = new ConstantNullSpace(parts.rank(), prepared, iterates.system());
        declared = prepared.properties().declared();
        solving = stopping.mode() == StoppingSettings.Mode.SOLVE;
        givenNorm = iterates.rightHandNorms().plain();
        outsideNorm = prepared.properties().rowsSumToZero() && parts.probe().isNeverReached(constants)
                ? constants.normIn(iterates.b.values())
                : 0;
        if (declared) {
            // A part below the tolerance is the rounding of the large rows, and spread evenly it would swamp the small.
            project(outsideNorm <= stopping.tolerance() * givenNorm ? prepared.weights() : null);
        }
    }

    /**
     * Projects it after all if the tolerance cannot be met, to find the nearest thing to a solution. Returns whether it
     * did.
     */
    boolean projectIfUnsolvable(StoppingCriterion criterion) {
        shareSetAside = (declared || solving) && !criterion.isReachedBy(outsideNorm) ? outsideNorm / givenNorm : 0;
        if (undeclared()) {
            project(null);
        }
        return undeclared();
    }

    /** Takes such a projection back, and checks the best iterate against all of b. Returns whether there was one. */
    boolean undoIfUndeclared() {
        if (undeclared()) {
            iterates.reload();
            iterates.startFromBest();
        }
        return undeclared();
    }

    /** {@return the share of b that was set aside, or 0 if the tolerance would not notice it} */
    double shareSetAside() {
        return shareSetAside;
    }

    private boolean undeclared() {
        return !declared && shareSetAside > 0;
    }

    /** Takes that part from b, and from now on the mean from each iterate. */
    private void project(double @Nullable [] weights) {
        iterates.use(constants);
        if (outsideNorm > 0) {
            constants.removeFrom(iterates.b.values(), weights);
            iterates.rightHandSideChanged();
        }
    }
}
