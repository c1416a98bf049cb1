package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.settings.StoppingSettings;

/**
 * When a true residual is small enough, in the units of the {@link Iterates}.
 *
 * @param reference the norms that the relative tolerance is a share of
 */
record StoppingCriterion(Iterates.Norms reference, double tolerance, double absolute) {
    /** A row-scaled residual of this many times the plain one shows that a few large rows hide the others. */
    private static final double FAR_ABOVE = 100;

    /** {@return that of a solve whose first guess has just been checked} */
    static StoppingCriterion of(StoppingSettings stopping, Iterates iterates) {
        return new StoppingCriterion(
                stopping.reference() == StoppingSettings.Reference.FIRST_RESIDUAL
                        ? iterates.bestNorms()
                        : iterates.rightHandNorms(),
                stopping.tolerance(),
                iterates.inOwnUnits(stopping.absoluteTolerance()));
    }

    static double ratio(double part, double whole) {
        return whole == 0 ? 0 : part / whole;
    }

    double target() {
        return Math.max(tolerance * reference.plain(), absolute);
    }

    /** {@return the row-scaled norm that is the same share of its reference} */
    double scaledTarget() {
        return target() / reference.plain() * reference.scaled();
    }

    boolean isMetBy(double norm) {
        return norm <= absolute || norm / reference.plain() <= tolerance;
    }

    /** {@return whether the row-scaled residual misses the tolerance, and lies far above the plain one} */
    boolean needsRowScaling(Iterates.Norms residual) {
        return ratio(residual.scaled(), reference.scaled())
                > ratio(Math.max(target(), FAR_ABOVE * residual.plain()), reference.plain());
    }

    /** {@return whether the row-scaled residual lies far above the tolerance} */
    boolean isBadlyScaled(Iterates.Norms residual) {
        return ratio(residual.scaled(), reference.scaled()) > FAR_ABOVE * ratio(target(), reference.plain());
    }
}
