package org.pipekrylov.internal.method;

/** The vectors of {@link Cg} and of {@link ChronopoulosGearCg}, and their fused passes, in scalar form. */
class CgPasses {
    final double[] x;
    final double[] r;
    final double[] u;
    final double[] p;
    final double[] s;

    /** A u, which only Chronopoulos and Gear's method keeps. */
    final double[] w;

    /** The squared residual norm, from a step. */
    final double[] norm = new double[1];

    final double[] dots = new double[2];
    final Coefficients c;

    final Pass updateDirection;
    final Pass dotDirection;
    final Pass step;
    final Pass dotResidual;
    final Pass directionsAndStep;
    final Pass dotBoth;

    CgPasses(Workspace space, Coefficients c, boolean keepsW) {
        this.c = c;
        int hats = space.preconditioned ? 1 : 0;
        x = space.vector();
        r = space.vector();
        u = space.hat(r);
        p = space.vector();
        s = space.vector();
        w = keepsW ? space.vector() : s;
        updateDirection = space.pass(this::updateDirection, 3, 2);
        dotDirection = space.pass(this::dotDirection, dots, 2, 2);
        step = space.pass(this::step, norm, 6, 6);
        dotResidual = space.pass(this::dotResidual, dots, 2, 2);
        directionsAndStep = space.pass(this::directionsAndStep, norm, 9 + hats, 10);
        dotBoth = space.pass(this::dotBoth, dots, 2 + hats, 4);
    }

    void updateDirection(int from, int to) {
        double beta = c.beta;
        for (int i = from; i < to; i++) {
            p[i] = u[i] + beta * p[i];
        }
    }

    void dotDirection(int from, int to) {
        double sp = 0;
        for (int i = from; i < to; i++) {
            sp += s[i] * p[i];
        }
        dots[0] += sp;
    }

    void step(int from, int to) {
        double alpha = c.alpha;
        double rr = 0;
        for (int i = from; i < to; i++) {
            double ri = r[i] - alpha * s[i];
            x[i] += alpha * p[i];
            r[i] = ri;
            rr += ri * ri;
        }
        norm[0] += rr;
    }

    void dotResidual(int from, int to) {
        double ru = 0;
        for (int i = from; i < to; i++) {
            ru += r[i] * u[i];
        }
        dots[0] += ru;
    }

    void directionsAndStep(int from, int to) {
        double alpha = c.alpha;
        double beta = c.beta;
        double rr = 0;
        for (int i = from; i < to; i++) {
            double pi = u[i] + beta * p[i];
            double si = w[i] + beta * s[i];
            double ri = r[i] - alpha * si;
            x[i] += alpha * pi;
            p[i] = pi;
            s[i] = si;
            r[i] = ri;
            rr += ri * ri;
        }
        norm[0] += rr;
    }

    void dotBoth(int from, int to) {
        double ru = 0;
        double wu = 0;
        for (int i = from; i < to; i++) {
            ru += r[i] * u[i];
            wu += w[i] * u[i];
        }
        dots[0] += ru;
        dots[1] += wu;
    }
}
