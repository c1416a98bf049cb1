package org.pipekrylov.internal.method;

/**
 * Pipelined conjugate residuals (Ghysels and Vanroose 2014), for a symmetric matrix, which may be indefinite, and a
 * positive definite preconditioner.
 *
 * <p>An iteration takes one reduction and one product. Only the product hides it, because delta needs the
 * preconditioner's result. It keeps 7 vectors, or 10 with a preconditioner.
 */
final class PipelinedCr implements KrylovMethod {
    private static final int GAMMA = 0;
    private static final int DELTA = 1;
    private static final int RR = 2;

    private final Workspace space;
    private final Coefficients c = new Coefficients();
    private final PipelinedCgPasses v;
    private final double[] sums = new double[3];

    PipelinedCr(Workspace space) {
        this.space = space;
        this.v = space.simd ? SimdPipelinedCgPasses.of(space, c) : new PipelinedCgPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        v.start(monitor);
        preconditionAndReduce();
        c.start(sums[GAMMA], sums[DELTA]);
        monitor.started();
        while (monitor.positive(sums[DELTA])) {
            if (!monitor.usable(c.alpha)) {
                stepAside();
                return;
            }
            v.advance(monitor);
            preconditionAndReduce();
            c.findConjugateStep(sums[GAMMA], sums[DELTA]);
            if (!monitor.proceed(sums[RR])) {
                return;
            }
        }
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }

    /**
     * With an indefinite matrix gamma can be zero, and a restart from the same residual would meet the same. A step of
     * least residual along m leads away from it.
     */
    private void stepAside() {
        double[] products = {space.dot(v.r, v.n), space.dot(v.n, v.n)};
        space.reduction.sum(products);
        space.add(v.x, products[0] / products[1], v.m, v.x);
    }

    private void preconditionAndReduce() {
        space.preconditioner.apply(v.w, v.m);
        v.dotPreconditioned.run();
        sums[GAMMA] = v.dots[PipelinedCgPasses.WU];
        sums[DELTA] = v.mw[0];
        sums[RR] = v.dots[PipelinedCgPasses.RR];
        space.reduction.begin(sums);
        space.operator.multiply(v.m, v.n);
        space.reduction.end(sums);
    }
}
