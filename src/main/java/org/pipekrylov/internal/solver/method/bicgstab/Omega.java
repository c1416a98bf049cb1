package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.Reduction;

/** The step of least residual, with which the methods of this family stabilise BiCG. */
final class Omega {
    /** A cosine below this is rounding error. */
    private static final double ORTHOGONAL = 1e-14;

    /** The cosine that stands in for it, after Sleijpen and van der Vorst (1995). */
    private static final double STAND_IN = 0.7;

    private Omega() {}

    /** {@return omega, from a reduction that has qy, yy and qq} */
    static double of(Reduction dots) {
        return of(dots.get("qy"), dots.get("yy"), dots.get("qq"));
    }

    /**
     * {@return (q,y)/(y,y), with two departures from the paper} If y is zero the half step has solved the system, and
     * omega is 0. If q and y are orthogonal, as always with a skew-symmetric matrix, any omega but 0 lets BiCG go on.
     */
    static double of(double qy, double yy, double qq) {
        if (yy <= 0 || qq <= 0) {
            return 0;
        }
        return Math.abs(qy) <= ORTHOGONAL * Math.sqrt(qq) * Math.sqrt(yy) ? STAND_IN * Math.sqrt(qq / yy) : qy / yy;
    }
}
