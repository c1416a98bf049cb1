package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.transform.Units;
import org.pipekrylov.value.Status;

/**
 * When a true residual is small enough, in a solve's {@link Units}. A solve aims to bring all of its norms to the
 * tolerance. The plain one must get there, and the scaled ones near.
 *
 * @param reference the norms that the relative tolerance is a share of
 * @param negligible scaled norms that pass whatever the tolerance
 */
record StoppingCriterion(Norms reference, double tolerance, double absolute, Norms negligible) {
    /**
     * The usual slack. Where the rows' sizes differ by less, the plain residual alone decides, as it does in other
     * solvers.
     */
    static final double SLACK = 100;

    /**
     * A scaled residual below this share of b hides no row. An absolute tolerance, or one on the first residual, could
     * otherwise ask for less than rounding allows.
     */
    private static final double NEGLIGIBLE = 1e-12;

    /**
     * The slack where the scaled residual lies far above the plain one. A method that stops short of the tolerance
     * there is often far from x, but one that rounding has stopped comes within this.
     */
    private static final double SLACK_OF_HIDDEN_ROWS = 10;

    /** Up to half of a double's digits the usual slack always stays, since rounding may use it up. */
    private static final double TIGHT = 1e-8;

    /** {@return that of a solve whose first guess has just been checked} */
    static StoppingCriterion of(StoppingSettings stopping, Iterates iterates, Units units) {
        return new StoppingCriterion(
                stopping.reference() == StoppingSettings.Reference.FIRST_RESIDUAL
                        ? iterates.bestNorms()
                        : iterates.rightHandNorms(),
                stopping.tolerance(),
                units.norm(stopping.absoluteTolerance()),
                stopping.rowScaled() ? iterates.rightHandNorms().times(NEGLIGIBLE) : Norms.WORST);
    }

    /** {@return a solve's status, from the true residual of the x that it returns and from why it ended} */
    Status verdict(Norms residual, StopReason ending) {
        return isMetBy(residual) ? Status.CONVERGED : ending.status();
    }

    boolean isMetBy(Norms residual) {
        return isReachedBy(residual.plain()) && passesScaled(residual);
    }

    /** {@return whether a plain norm, or a size that is weighed like one, is within the tolerance} */
    boolean isReachedBy(double norm) {
        return norm <= absolute || norm / reference.plain() <= tolerance;
    }

    /** Of a loose tolerance the slack would leave nothing, so half of its digits must hold in any case. */
    boolean passesScaled(Norms residual) {
        double scaled = residual.scaledShareOf(reference);
        return residual.scaledAtMost(negligible)
                || (scaled <= Math.min(SLACK * share(), Math.sqrt(share()))
                        && (scaled <= Math.max(SLACK_OF_HIDDEN_ROWS * share(), TIGHT) || !isFarAbovePlain(residual)));
    }

    /** {@return whether a few large rows hide the others in the plain residual, so that those need more work} */
    boolean hidesRows(Norms residual) {
        return !passesScaled(residual)
                || (!residual.scaledAtMost(negligible)
                        && residual.scaledShareOf(reference) > share()
                        && isFarAbovePlain(residual));
    }

    private boolean isFarAbovePlain(Norms residual) {
        return residual.scaledShareOf(reference) > Norms.share(SLACK * residual.plain(), reference.plain());
    }

    double target() {
        return Math.max(tolerance * reference.plain(), absolute);
    }

    /** {@return the scaled norm that is the same share of its reference} */
    double scaledTarget() {
        return target() / reference.plain() * reference.scaled();
    }

    /** Returns the share of the reference that the two tolerances together ask for. */
    private double share() {
        return Norms.share(target(), reference.plain());
    }
}
