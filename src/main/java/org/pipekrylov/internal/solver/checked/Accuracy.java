package org.pipekrylov.internal.solver.checked;

/**
 * What is known of a solution's error.
 *
 * @param estimate the error as a share of x, in the field where that is largest, or NaN if it was not measured
 */
public record Accuracy(Finding finding, double estimate) {
    public static final Accuracy NOT_SOUGHT = new Accuracy(Finding.NOT_SOUGHT, Double.NaN);

    /** How the pursuit of right digits has ended. */
    public enum Finding {
        /** The solve had a tolerance on its residual instead. */
        NOT_SOUGHT,
        RIGHT,
        /** They are right for the system as it is stored, but rounding that has been enough to change them. */
        SENSITIVE,
        /** The residual is mere rounding, but so it is for other vectors far from x. */
        NOT_UNIQUE,
        /** Corrections no longer shrink. */
        ILL_CONDITIONED,
        /** An equation for a correction could not be solved. */
        UNCHECKED
    }
}
