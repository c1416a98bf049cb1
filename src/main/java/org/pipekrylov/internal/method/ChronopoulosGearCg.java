package org.pipekrylov.internal.method;

/**
 * Chronopoulos and Gear's conjugate gradients (1989), as Algorithm 4 of Cools and Vanroose, whose line numbers the
 * comments give. It is step one of their two: a recurrence for s = A p lets CG's two reductions merge.
 *
 * <p>An iteration takes one blocking reduction and one product, and keeps 5 vectors, or 6 with a preconditioner.
 */
final class ChronopoulosGearCg implements KrylovMethod {
    private static final int GAMMA = 0;
    private static final int DELTA = 1;
    private static final int RR = 2;

    private final Workspace space;
    private final Coefficients c = new Coefficients();
    private final CgPasses v;
    private final double[] sums = new double[3];

    ChronopoulosGearCg(Workspace space) {
        this.space = space;
        this.v = space.simd ? SimdCgPasses.of(space, c, true) : new CgPasses(space, c, true);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), v.r); // 2
        multiplyAndReduce();
        c.start(sums[GAMMA], sums[DELTA]); // 3
        monitor.started();
        while (monitor.positive(c.rho) && monitor.positive(c.alpha)) {
            v.directionsAndStep.run(); // 5-8
            multiplyAndReduce(); // 9-11
            c.findConjugateStep(sums[GAMMA], sums[DELTA]); // 12, 13
            if (!monitor.proceed(sums[RR])) {
                return;
            }
        }
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }

    private void multiplyAndReduce() {
        space.multiplyPreconditioned(v.r, v.u, v.w);
        v.dotBoth.run();
        sums[GAMMA] = v.dots[0];
        sums[DELTA] = v.dots[1];
        sums[RR] = v.norm[0];
        space.reduction.sum(sums);
    }
}
