package org.pipekrylov.internal.solver.checked;

/**
 * What a solve has found out, besides its residual.
 *
 * @param scaledResidual the relative residual once each row is divided by its largest entry
 * @param doubtful whether that is far above a tolerance which the plain residual meets
 * @param rowsSumToZero whether constants are a null space
 * @param outsideRange the share of b that is constant, if that was set aside since no solution can give it
 */
public record Diagnosis(
        double scaledResidual,
        boolean doubtful,
        boolean rowsSumToZero,
        double outsideRange,
        Nonlinearity nonlinearity) {
    /** By what share of itself each of a user's maps misses f(u + v) = f(u) + f(v), or 0 if that is harmless. */
    public record Nonlinearity(double operator, double preconditioner) {}
}
