package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.ALPHA_DOTS;
import static org.pipekrylov.internal.method.Coefficients.OMEGA_DOTS;
import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;

/**
 * The vectors of {@link CaBiCgStab} and its fused passes, in scalar form. The vectors q and y are formed twice and
 * never stored, which is cheaper than writing them.
 */
class CaBiCgStabPasses {
    final double[] x;
    final double[] r;
    final double[] r0;
    final double[] s;
    final double[] w;
    final double[] z;
    final double[] pHat;
    final double[] rHat;
    final double[] sHat;
    final double[] omegaDots = new double[OMEGA_DOTS];
    final double[] alphaDots = new double[ALPHA_DOTS];
    final double[] productDot = new double[1];
    final Coefficients c;
    final boolean preconditioned;

    final Pass updateDirections;
    final Pass dotHalfStep;
    final Pass fullStep;
    final Pass dotProduct;

    CaBiCgStabPasses(Workspace space, Coefficients c) {
        this.c = c;
        preconditioned = space.preconditioned;
        x = space.vector();
        r = space.vector();
        r0 = space.vector();
        s = space.vector();
        w = space.vector();
        z = space.vector();
        pHat = space.vector();
        rHat = space.hat(r);
        sHat = space.hat(s);
        updateDirections = space.pass(this::updateDirections, preconditioned ? 8 : 7, 8);
        dotHalfStep = space.pass(this::dotHalfStep, omegaDots, 4, 10);
        fullStep = space.pass(this::fullStep, alphaDots, preconditioned ? 11 : 9, preconditioned ? 20 : 18);
        dotProduct = space.pass(this::dotProduct, productDot, 2, 2);
    }

    void updateDirections(int from, int to) {
        double beta = c.beta;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            pHat[i] = rHat[i] + beta * (pHat[i] - omega * sHat[i]);
            s[i] = w[i] + beta * (s[i] - omega * z[i]);
        }
    }

    void dotHalfStep(int from, int to) {
        double alpha = c.alpha;
        double qy = 0;
        double yy = 0;
        double qq = 0;
        for (int i = from; i < to; i++) {
            double q = r[i] - alpha * s[i];
            double y = w[i] - alpha * z[i];
            qy += q * y;
            yy += y * y;
            qq += q * q;
        }
        omegaDots[QY] += qy;
        omegaDots[YY] += yy;
        omegaDots[QQ] += qq;
    }

    void fullStep(int from, int to) {
        double alpha = c.alpha;
        double omega = c.omega;
        double r0r = 0;
        double rr = 0;
        double r0s = 0;
        double r0z = 0;
        for (int i = from; i < to; i++) {
            double si = s[i];
            double zi = z[i];
            double shadow = r0[i];
            double q = r[i] - alpha * si;
            double qHat = preconditioned ? rHat[i] - alpha * sHat[i] : q;
            double ri = q - omega * (w[i] - alpha * zi);
            x[i] += alpha * pHat[i] + omega * qHat;
            r[i] = ri;
            r0r += shadow * ri;
            rr += ri * ri;
            r0s += shadow * si;
            r0z += shadow * zi;
        }
        alphaDots[R0_R] += r0r;
        alphaDots[RR] += rr;
        alphaDots[R0_S] += r0s;
        alphaDots[R0_Z] += r0z;
    }

    void dotProduct(int from, int to) {
        double r0w = 0;
        for (int i = from; i < to; i++) {
            r0w += r0[i] * w[i];
        }
        productDot[0] += r0w;
    }
}
