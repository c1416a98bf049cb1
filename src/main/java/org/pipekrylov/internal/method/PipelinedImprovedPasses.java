package org.pipekrylov.internal.method;

/** The vectors of {@link PipelinedImprovedBiCgStab} and its fused passes, in scalar form. */
class PipelinedImprovedPasses {
    static final int R0_R = 0;
    static final int R0_S = 1;
    static final int R0_W = 2;
    static final int R0_Z = 3;
    static final int RR = 4;
    static final int RS = 5;
    static final int RW = 6;
    static final int RZ = 7;
    static final int SS = 8;
    static final int SW = 9;
    static final int SZ = 10;
    static final int WW = 11;
    static final int WZ = 12;
    static final int ZZ = 13;
    static final int DOTS = 14;

    final double[] d;
    final double[] r;
    final double[] r0;
    final double[] p;
    final double[] s;
    final double[] w;
    final double[] z;
    final double[] t;
    final double[] v;
    final double[] e;
    final double[] f;
    final double[] dots = new double[DOTS];
    final Coefficients c;

    final Pass step;
    final Pass dotAll;

    PipelinedImprovedPasses(Workspace space, Coefficients c) {
        this.c = c;
        d = space.vector();
        r = space.vector();
        r0 = space.vector();
        p = space.vector();
        s = space.vector();
        w = space.vector();
        z = space.vector();
        t = space.vector();
        v = space.vector();
        e = space.vector();
        f = space.vector();
        step = space.pass(this::step, 17, 32);
        // Two loops over each strip, since fourteen sums do not fit in the registers of most CPUs.
        dotAll = space.pass(
                (from, to) -> {
                    dotWithResiduals(from, to);
                    dotWithoutResiduals(from, to);
                },
                dots,
                5,
                2 * DOTS);
    }

    void step(int from, int to) {
        double alpha = c.alpha;
        double beta = c.beta;
        double omega = c.omega;
        for (int i = from; i < to; i++) {
            double pi = p[i];
            double si = s[i];
            double zi = z[i];
            double vi = v[i];
            double q = r[i] - alpha * si;
            double y = w[i] - alpha * zi;
            double g = t[i] - alpha * vi;
            double ri = q - omega * y;
            double wi = y - omega * g;
            double ti = g - omega * (e[i] - alpha * f[i]);
            d[i] += alpha * pi + omega * q;
            r[i] = ri;
            w[i] = wi;
            t[i] = ti;
            p[i] = ri + beta * (pi - omega * si);
            s[i] = wi + beta * (si - omega * zi);
            z[i] = ti + beta * (zi - omega * vi);
        }
    }

    void dotWithResiduals(int from, int to) {
        double r0r = 0;
        double r0s = 0;
        double r0w = 0;
        double r0z = 0;
        double rr = 0;
        double rs = 0;
        double rw = 0;
        double rz = 0;
        for (int i = from; i < to; i++) {
            double shadow = r0[i];
            double ri = r[i];
            double si = s[i];
            double wi = w[i];
            double zi = z[i];
            r0r += shadow * ri;
            r0s += shadow * si;
            r0w += shadow * wi;
            r0z += shadow * zi;
            rr += ri * ri;
            rs += ri * si;
            rw += ri * wi;
            rz += ri * zi;
        }
        dots[R0_R] += r0r;
        dots[R0_S] += r0s;
        dots[R0_W] += r0w;
        dots[R0_Z] += r0z;
        dots[RR] += rr;
        dots[RS] += rs;
        dots[RW] += rw;
        dots[RZ] += rz;
    }

    void dotWithoutResiduals(int from, int to) {
        double ss = 0;
        double sw = 0;
        double sz = 0;
        double ww = 0;
        double wz = 0;
        double zz = 0;
        for (int i = from; i < to; i++) {
            double si = s[i];
            double wi = w[i];
            double zi = z[i];
            ss += si * si;
            sw += si * wi;
            sz += si * zi;
            ww += wi * wi;
            wz += wi * zi;
            zz += zi * zi;
        }
        dots[SS] += ss;
        dots[SW] += sw;
        dots[SZ] += sz;
        dots[WW] += ww;
        dots[WZ] += wz;
        dots[ZZ] += zz;
    }
}
