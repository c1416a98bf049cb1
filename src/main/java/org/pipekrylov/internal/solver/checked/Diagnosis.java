package org.pipekrylov.internal.solver.checked;

/**
 * The evidence that a solve has gathered on its system, from which a hint is made.
 *
 * @param rowsSumToZero whether constants are a null space
 * @param outsideRange the share of b that is constant, if that was set aside since no solution can give it
 * @param backwardError that of the solution, or 0 where the matrix needs none
 * @param nonlinearity by what share of itself a map misses f(u + v) = f(u) + f(v)
 * @param asymmetry likewise (f(u), v) = (u, f(v)), where a solve that needs that has failed
 */
public record Diagnosis(
        Rounding rounding,
        boolean rowsSumToZero,
        double outsideRange,
        double backwardError,
        Defects nonlinearity,
        Defects asymmetry) {
    /** Of a user's two maps, each 0 if it is harmless or was not looked for. */
    public record Defects(double operator, double preconditioner) {
        /** Finite differences and single precision are off by less than this, and are seldom what has gone wrong. */
        public static final double SLIGHT = 1e-3;

        static final Defects NONE = new Defects(0, 0);

        public double larger() {
            return Math.max(operator, preconditioner);
        }
    }
}
