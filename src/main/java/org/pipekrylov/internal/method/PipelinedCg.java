package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.PipelinedCgPasses.RR;
import static org.pipekrylov.internal.method.PipelinedCgPasses.RU;
import static org.pipekrylov.internal.method.PipelinedCgPasses.WU;

/**
 * Pipelined conjugate gradients (Ghysels and Vanroose 2014), as Algorithm 6 of Cools and Vanroose, whose line numbers
 * the comments give. It is step two of their two: a recurrence for w = A u frees the product to run during the
 * reduction.
 *
 * <p>An iteration takes one reduction, which travels while its preconditioner solve and its one product run. It keeps 7
 * vectors, or 10 with a preconditioner.
 */
final class PipelinedCg implements KrylovMethod {
    private final Workspace space;
    private final Coefficients c = new Coefficients();
    private final PipelinedCgPasses v;

    PipelinedCg(Workspace space) {
        this.space = space;
        this.v = space.simd ? SimdPipelinedCgPasses.of(space, c) : new PipelinedCgPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        v.start(monitor); // 2
        reduceWhileMultiplying();
        c.start(v.dots[RU], v.dots[WU]); // 11
        monitor.started();
        while (monitor.positive(c.rho) && monitor.positive(c.alpha)) {
            v.advance(monitor); // 13-20
            reduceWhileMultiplying();
            c.findConjugateStep(v.dots[RU], v.dots[WU]); // 9
            if (!monitor.proceed(v.dots[RR])) {
                return;
            }
        }
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }

    private void reduceWhileMultiplying() {
        space.reduction.begin(v.dots); // 4
        space.preconditioner.apply(v.w, v.m); // 5
        space.operator.multiply(v.m, v.n); // 6
        space.reduction.end(v.dots); // 7
    }
}
