package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.ALPHA_DOTS;
import static org.pipekrylov.internal.method.Coefficients.OMEGA_DOTS;
import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_W;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;

/**
 * The vectors of {@link PipelinedBiCgStab} and its fused passes, in scalar form.
 *
 * <p>The hatted recurrences share no vector with the plain ones, so they are passes of their own, which run only with a
 * preconditioner. The vectors q and y are formed twice and never stored, which is cheaper than writing them.
 */
class PipelinedBiCgStabPasses {
    final double[] x;
    final double[] r;
    final double[] r0;
    final double[] s;
    final double[] w;
    final double[] z;
    final double[] t;
    final double[] v;
    final double[] pHat;
    final double[] rHat;
    final double[] sHat;
    final double[] wHat;
    final double[] zHat;
    final double[] omegaDots = new double[OMEGA_DOTS];
    final double[] alphaDots = new double[ALPHA_DOTS];
    final Coefficients c;

    /** Whether there is no preconditioner, so that the plain passes also update p and x. */
    final boolean plain;

    /** Takes the products for omega again, after a replacement. */
    final Pass dotHalfStep;

    private final Pass directions;
    private final Pass hattedDirections;
    private final Pass residuals;
    private final Pass hattedSolution;

    PipelinedBiCgStabPasses(Workspace space, Coefficients c) {
        this.c = c;
        plain = !space.preconditioned;
        x = space.vector();
        r = space.vector();
        r0 = space.vector();
        s = space.vector();
        w = space.vector();
        z = space.vector();
        t = space.vector();
        v = space.vector();
        pHat = space.vector();
        rHat = space.hat(r);
        sHat = space.hat(s);
        wHat = space.hat(w);
        zHat = space.hat(z);
        directions = space.pass(this::directions, omegaDots, plain ? 10 : 8, plain ? 22 : 18);
        hattedDirections = space.pass(this::hattedDirections, 7, 8);
        residuals = space.pass(this::residuals, alphaDots, plain ? 12 : 9, plain ? 24 : 20);
        hattedSolution = space.pass(this::hattedSolution, 8, 10);
        dotHalfStep = space.pass(this::dotHalfStep, omegaDots, 4, 10);
    }

    final void updateDirections() {
        if (!plain) {
            hattedDirections.run();
        }
        directions.run();
    }

    final void updateSolution() {
        if (!plain) {
            hattedSolution.run();
        }
        residuals.run();
    }

    void hattedDirections(int from, int to) {
        double beta = c.beta;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            double oldS = sHat[i];
            pHat[i] = rHat[i] + beta * (pHat[i] - omega * oldS); // 5
            sHat[i] = wHat[i] + beta * (oldS - omega * zHat[i]); // 7
        }
    }

    void directions(int from, int to) {
        double alpha = c.alpha;
        double beta = c.beta;
        double omega = c.omega;
        double qy = 0;
        double yy = 0;
        double qq = 0;
        for (int i = from; i < to; i++) {
            double ri = r[i];
            double wi = w[i];
            double oldS = s[i];
            double oldZ = z[i];
            double si = wi + beta * (oldS - omega * oldZ); // 6
            double zi = t[i] + beta * (oldZ - omega * v[i]); // 8
            if (plain) {
                pHat[i] = ri + beta * (pHat[i] - omega * oldS); // 5
            }
            s[i] = si;
            z[i] = zi;
            double q = ri - alpha * si; // 9
            double y = wi - alpha * zi; // 11
            qy += q * y;
            yy += y * y;
            qq += q * q;
        }
        omegaDots[QY] += qy;
        omegaDots[YY] += yy;
        omegaDots[QQ] += qq;
    }

    void hattedSolution(int from, int to) {
        double alpha = c.alpha;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            double qHat = rHat[i] - alpha * sHat[i]; // 10
            x[i] += alpha * pHat[i] + omega * qHat; // 17
            rHat[i] = qHat - omega * (wHat[i] - alpha * zHat[i]); // 19
        }
    }

    void residuals(int from, int to) {
        double alpha = c.alpha;
        double omega = c.omega;
        double r0r = 0;
        double rr = 0;
        double r0w = 0;
        double r0s = 0;
        double r0z = 0;
        for (int i = from; i < to; i++) {
            double si = s[i];
            double zi = z[i];
            double shadow = r0[i];
            double q = r[i] - alpha * si; // 9
            double y = w[i] - alpha * zi; // 11
            double ri = q - omega * y; // 18
            double wi = y - omega * (t[i] - alpha * v[i]); // 20
            if (plain) {
                x[i] += alpha * pHat[i] + omega * q; // 17
            }
            r[i] = ri;
            w[i] = wi;
            r0r += shadow * ri;
            rr += ri * ri;
            r0w += shadow * wi;
            r0s += shadow * si;
            r0z += shadow * zi;
        }
        alphaDots[R0_R] += r0r;
        alphaDots[RR] += rr;
        alphaDots[R0_W] += r0w;
        alphaDots[R0_S] += r0s;
        alphaDots[R0_Z] += r0z;
    }

    private void dotHalfStep(int from, int to) {
        for (int i = from; i < to; i++) {
            double q = r[i] - c.alpha * s[i];
            double y = w[i] - c.alpha * z[i];
            omegaDots[QY] += q * y;
            omegaDots[YY] += y * y;
            omegaDots[QQ] += q * q;
        }
    }
}
