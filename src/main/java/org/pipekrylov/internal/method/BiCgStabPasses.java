package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.OMEGA_DOTS;
import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;

/** The vectors of {@link BiCgStab} and its fused passes, in scalar form. Between the two half steps, r holds q. */
class BiCgStabPasses {
    final double[] x;
    final double[] r;
    final double[] r0;
    final double[] p;
    final double[] s;
    final double[] y;
    final double[] pHat;
    final double[] qHat;
    final double[] shadowDot = new double[1];
    final double[] omegaDots = new double[OMEGA_DOTS];
    final double[] residualDots = new double[2];
    final Coefficients c;

    final Pass updateDirection;
    final Pass dotShadow;
    final Pass halfStep;
    final Pass dotHalfStep;
    final Pass fullStep;

    BiCgStabPasses(Workspace space, Coefficients c) {
        this.c = c;
        x = space.vector();
        r = space.vector();
        r0 = space.vector();
        p = space.vector();
        s = space.vector();
        y = space.vector();
        pHat = space.hat(p);
        qHat = space.hat(r);
        updateDirection = space.pass(this::updateDirection, 4, 4);
        dotShadow = space.pass(this::dotShadow, shadowDot, 2, 2);
        halfStep = space.pass(this::halfStep, 3, 2);
        dotHalfStep = space.pass(this::dotHalfStep, omegaDots, 2, 6);
        fullStep = space.pass(this::fullStep, residualDots, space.preconditioned ? 8 : 7, 10);
    }

    void updateDirection(int from, int to) {
        double beta = c.beta;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            p[i] = r[i] + beta * (p[i] - omega * s[i]);
        }
    }

    void dotShadow(int from, int to) {
        double r0s = 0;
        for (int i = from; i < to; i++) {
            r0s += r0[i] * s[i];
        }
        shadowDot[0] += r0s;
    }

    void halfStep(int from, int to) {
        double alpha = c.alpha;
        for (int i = from; i < to; i++) {
            r[i] = r[i] - alpha * s[i];
        }
    }

    void dotHalfStep(int from, int to) {
        double qy = 0;
        double yy = 0;
        double qq = 0;
        for (int i = from; i < to; i++) {
            qy += r[i] * y[i];
            yy += y[i] * y[i];
            qq += r[i] * r[i];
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
        for (int i = from; i < to; i++) {
            x[i] += alpha * pHat[i] + omega * qHat[i];
            double ri = r[i] - omega * y[i];
            r[i] = ri;
            r0r += r0[i] * ri;
            rr += ri * ri;
        }
        residualDots[R0_R] += r0r;
        residualDots[RR] += rr;
    }
}
