package org.pipekrylov.internal.method;

/** The scalars of the short recurrences, and where BiCGStab's reductions keep the dot products that they come from. */
final class Coefficients {
    /** The reduction for omega. */
    static final int QY = 0;

    static final int YY = 1;
    static final int QQ = 2;
    static final int OMEGA_DOTS = 3;

    /** The reduction for alpha and beta, with the shadow vector r0 and the stopping norm. */
    static final int R0_R = 0;

    static final int RR = 1;
    static final int R0_Z = 2;
    static final int R0_W = 3;
    static final int R0_S = 4;
    static final int ALPHA_DOTS = 5;

    /** A cosine below this is rounding error. */
    private static final double ORTHOGONAL = 1e-14;

    /** The cosine that stands in for it, after Sleijpen and van der Vorst (1995). */
    private static final double STAND_IN = 0.7;

    double alpha;
    double beta;
    double omega;

    /** The product of the residual with the shadow vector, or in the CG methods gamma. */
    double rho;

    /** Starts a cycle, with beta and omega at zero. */
    void start(double firstRho, double shadowDotProduct) {
        rho = firstRho;
        alpha = rho / shadowDotProduct;
        beta = 0;
        omega = 0;
    }

    void findOmega(double[] dots) {
        findOmega(dots[QY], dots[YY], dots[QQ]);
    }

    /**
     * Sets omega to (q,y)/(y,y), with two departures from the paper. If y is zero the half step has solved the system,
     * and omega is 0. If q and y are orthogonal, as always with a skew-symmetric matrix, any omega but 0 lets BiCG go
     * on.
     */
    void findOmega(double qy, double yy, double qq) {
        if (yy <= 0 || qq <= 0) {
            omega = 0;
        } else if (Math.abs(qy) <= ORTHOGONAL * Math.sqrt(qq) * Math.sqrt(yy)) {
            omega = STAND_IN * Math.sqrt(qq / yy);
        } else {
            omega = qy / yy;
        }
    }

    /** Moves on to the next rho. */
    void findBeta(double nextRho) {
        beta = (alpha / omega) * (nextRho / rho);
        rho = nextRho;
    }

    /** The paper's equation 3, after {@link #findBeta}. */
    void findAlpha(double r0w, double r0s, double r0z) {
        alpha = rho / (r0w + beta * r0s - beta * omega * r0z);
    }

    /** The beta and alpha of Chronopoulos and Gear's recurrences, with gamma in the place of rho. */
    void findConjugateStep(double gamma, double delta) {
        beta = gamma / rho;
        alpha = 1 / (delta / gamma - beta / alpha);
        rho = gamma;
    }

    /** The paper's equation 5, which does without (r0,s) and is less robust. */
    void findAlphaFromThreeDots(double r0w, double r0z) {
        alpha = 1 / (1 / omega + r0w / rho - beta * omega * r0z / rho);
    }
}
