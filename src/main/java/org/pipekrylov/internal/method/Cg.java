package org.pipekrylov.internal.method;

/**
 * Conjugate gradients (Hestenes and Stiefel 1952), as Algorithm 2 of Cools and Vanroose, whose line numbers the
 * comments give.
 *
 * <p>An iteration takes two blocking reductions and one product, and keeps 4 vectors, or 5 with a preconditioner.
 */
final class Cg implements KrylovMethod {
    private static final int GAMMA = 0;
    private static final int RR = 1;

    private final Workspace space;
    private final Coefficients c = new Coefficients();
    private final CgPasses v;
    private final double[] sums = new double[2];
    private final double[] curvature = new double[1];

    Cg(Workspace space) {
        this.space = space;
        this.v = space.simd ? SimdCgPasses.of(space, c, false) : new CgPasses(space, c, false);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), v.r); // 2
        v.norm[0] = space.dot(v.r, v.r);
        reduceResidual();
        c.start(sums[GAMMA], 1);
        monitor.started();
        for (boolean more = true; more && monitor.positive(c.rho); more = monitor.proceed(sums[RR])) {
            v.updateDirection.run(); // 12
            space.operator.multiply(v.p, v.s); // 4
            v.dotDirection.run();
            curvature[0] = v.dots[0];
            space.reduction.sum(curvature); // 5
            if (!monitor.positive(curvature[0])) {
                return;
            }
            c.alpha = c.rho / curvature[0]; // 6
            v.step.run(); // 7, 8
            reduceResidual(); // 9, 10
            c.beta = sums[GAMMA] / c.rho; // 11
            c.rho = sums[GAMMA];
        }
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }

    private void reduceResidual() {
        sums[RR] = v.norm[0];
        sums[GAMMA] = v.norm[0];
        if (space.preconditioned) {
            space.preconditioner.apply(v.r, v.u);
            v.dotResidual.run();
            sums[GAMMA] = v.dots[0];
        }
        space.reduction.sum(sums);
    }
}
