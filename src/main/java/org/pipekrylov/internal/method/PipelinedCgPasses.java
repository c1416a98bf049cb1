package org.pipekrylov.internal.method;

/**
 * The vectors of {@link PipelinedCg} and {@link PipelinedCr}, which differ only in their dot products, and their fused
 * passes in scalar form. Without a preconditioner u is r, m is w and q is s.
 */
class PipelinedCgPasses {
    static final int WU = 0;
    static final int RR = 1;
    static final int RU = 2;

    final double[] x;
    final double[] r;
    final double[] w;
    final double[] n;
    final double[] p;
    final double[] s;
    final double[] z;
    final double[] u;
    final double[] m;
    final double[] q;
    final double[] dots = new double[3];
    final double[] mw = new double[1];
    final Coefficients c;
    final boolean preconditioned;

    /** All recurrences, and the local (w,u), (r,r) and (r,u). */
    private final Pass update;

    final Pass dotPreconditioned;
    private final Workspace space;

    PipelinedCgPasses(Workspace space, Coefficients c) {
        this.space = space;
        this.c = c;
        preconditioned = space.preconditioned;
        x = space.vector();
        r = space.vector();
        w = space.vector();
        n = space.vector();
        p = space.vector();
        s = space.vector();
        z = space.vector();
        u = space.hat(r);
        m = space.hat(w);
        q = space.hat(s);
        update = space.pass(this::update, dots, preconditioned ? 18 : 13, preconditioned ? 22 : 18);
        dotPreconditioned = space.pass(this::dotPreconditioned, mw, preconditioned ? 2 : 1, 2);
    }

    /** Takes the first residual, and computes what derives from it. */
    final void start(Monitor monitor) {
        space.copy(monitor.residual(), r);
        deriveFromResidual();
    }

    /** Runs all recurrences, and replaces what they gave by its definition if that is due. */
    final void advance(Monitor monitor) {
        update.run();
        if (monitor.replacementDue()) {
            monitor.beginUpkeep();
            space.operator.multiply(p, s);
            space.multiplyPreconditioned(s, q, z);
            monitor.replaceResidual(x, r);
            deriveFromResidual();
            monitor.endUpkeep();
        }
    }

    void update(int from, int to) {
        double alpha = c.alpha;
        double beta = c.beta;
        double wu = 0;
        double rr = 0;
        double ru = 0;
        for (int i = from; i < to; i++) {
            double zi = n[i] + beta * z[i]; // 13
            double si = w[i] + beta * s[i]; // 15
            double pi = u[i] + beta * p[i]; // 16
            double ri = r[i] - alpha * si; // 18
            double wi = w[i] - alpha * zi; // 20
            r[i] = ri;
            if (preconditioned) {
                double qi = m[i] + beta * q[i]; // 14
                q[i] = qi;
                u[i] -= alpha * qi; // 19
            }
            x[i] += alpha * pi; // 17
            z[i] = zi;
            s[i] = si;
            p[i] = pi;
            w[i] = wi;
            double ui = u[i];
            wu += wi * ui;
            rr += ri * ri;
            ru += ri * ui;
        }
        dots[WU] += wu;
        dots[RR] += rr;
        dots[RU] += ru;
    }

    void dotPreconditioned(int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += m[i] * w[i];
        }
        mw[0] += sum;
    }

    private void deriveFromResidual() {
        space.multiplyPreconditioned(r, u, w);
        dots[WU] = space.dot(w, u);
        dots[RR] = space.dot(r, r);
        dots[RU] = space.dot(r, u);
    }
}
