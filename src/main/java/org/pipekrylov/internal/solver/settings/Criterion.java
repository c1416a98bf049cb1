package org.pipekrylov.internal.solver.settings;

/**
 * What else decides whether a residual is small enough, besides the relative tolerance.
 *
 * @param absolute a norm of b - A x that is small enough in any case
 * @param ofFirstResidual whether the relative tolerance is a share of the first guess's residual, and not of b
 * @param rowScaled whether a solve goes on while the residual of the row-scaled system is far above the tolerance
 */
public record Criterion(double absolute, boolean ofFirstResidual, boolean rowScaled) {
    public static final Criterion USUAL = new Criterion(0, false, true);

    /** The paper's test, which looks at the norm of the residual alone. */
    public static final Criterion PAPERS = new Criterion(0, false, false);

    public Criterion {
        if (!(absolute >= 0 && Double.isFinite(absolute))) {
            throw new IllegalArgumentException("the absolute tolerance must be finite and at least 0, not " + absolute);
        }
    }
}
