package org.pipekrylov.internal.method;

/** The vectors of {@link ImprovedBiCgStab} and its fused passes, in scalar form. Neither q nor y is stored. */
class ImprovedBiCgStabPasses {
    static final int QY = 0;
    static final int YY = 1;
    static final int QQ = 2;
    static final int R0_Q = 3;
    static final int R0_Y = 4;
    static final int R0_S = 5;
    static final int R0_Z = 6;
    static final int F_Q = 7;
    static final int F_Y = 8;
    static final int DOTS = 9;

    final double[] d;
    final double[] r;
    final double[] r0;
    final double[] f;
    final double[] p;
    final double[] s;
    final double[] w;
    final double[] z;
    final double[] dots = new double[DOTS];
    final Coefficients c;

    final Pass updateS;
    final Pass dotAll;
    final Pass step;

    ImprovedBiCgStabPasses(Workspace space, Coefficients c) {
        this.c = c;
        d = space.vector();
        r = space.vector();
        r0 = space.vector();
        f = space.vector();
        p = space.vector();
        s = space.vector();
        w = space.vector();
        z = space.vector();
        updateS = space.pass(this::updateS, 4, 4);
        dotAll = space.pass(this::dotAll, dots, 6, 22);
        step = space.pass(this::step, 9, 14);
    }

    void updateS(int from, int to) {
        double beta = c.beta;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            s[i] = w[i] + beta * (s[i] - omega * z[i]);
        }
    }

    void dotAll(int from, int to) {
        double alpha = c.alpha;
        double qy = 0;
        double yy = 0;
        double qq = 0;
        double r0q = 0;
        double r0y = 0;
        double r0s = 0;
        double r0z = 0;
        double fq = 0;
        double fy = 0;
        for (int i = from; i < to; i++) {
            double si = s[i];
            double zi = z[i];
            double shadow = r0[i];
            double fi = f[i];
            double q = r[i] - alpha * si;
            double y = w[i] - alpha * zi;
            qy += q * y;
            yy += y * y;
            qq += q * q;
            r0q += shadow * q;
            r0y += shadow * y;
            r0s += shadow * si;
            r0z += shadow * zi;
            fq += fi * q;
            fy += fi * y;
        }
        dots[QY] += qy;
        dots[YY] += yy;
        dots[QQ] += qq;
        dots[R0_Q] += r0q;
        dots[R0_Y] += r0y;
        dots[R0_S] += r0s;
        dots[R0_Z] += r0z;
        dots[F_Q] += fq;
        dots[F_Y] += fy;
    }

    void step(int from, int to) {
        double alpha = c.alpha;
        double beta = c.beta;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            double pi = p[i];
            double si = s[i];
            double q = r[i] - alpha * si;
            double ri = q - omega * (w[i] - alpha * z[i]);
            d[i] += alpha * pi + omega * q;
            r[i] = ri;
            p[i] = ri + beta * (pi - omega * si);
        }
    }
}
