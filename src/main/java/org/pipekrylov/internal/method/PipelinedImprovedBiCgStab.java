package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.PipelinedImprovedPasses.R0_R;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.R0_S;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.R0_W;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.R0_Z;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.RR;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.RS;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.RW;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.RZ;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.SS;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.SW;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.SZ;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.WW;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.WZ;
import static org.pipekrylov.internal.method.PipelinedImprovedPasses.ZZ;

/**
 * Pipelined IBiCGStab, on B = A M^-1: the hybrid that Cools and Vanroose describe in their section 3.4 and set aside.
 * Every dot product with q or y is expanded in r, s, w and z, so that one reduction can be posted before alpha is
 * known.
 *
 * <p>An iteration takes one reduction, which travels while three products run. It keeps 11 vectors, or 12 with a
 * preconditioner. Its recurrences drift faster than p-BiCGStab's, so it has residual replacement too.
 */
final class PipelinedImprovedBiCgStab implements KrylovMethod {
    private final Workspace space;
    private final RightPreconditioned b;
    private final Coefficients c = new Coefficients();
    private final PipelinedImprovedPasses v;

    PipelinedImprovedBiCgStab(Workspace space) {
        this.space = space;
        this.b = new RightPreconditioned(space);
        this.v = space.simd ? SimdPipelinedImprovedPasses.of(space, c) : new PipelinedImprovedPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), v.r);
        space.copy(v.r, v.p);
        monitor.shadow(v.r0);
        deriveFromResidualAndDirection();
        reduceWhileMultiplying();
        monitor.started();
        for (boolean more = true; more && monitor.usable(c.alpha); more = monitor.proceed(v.dots[RR])) {
            v.step.run();
            if (monitor.replacementDue()) {
                replace(monitor);
            }
            reduceWhileMultiplying();
        }
    }

    @Override
    public void correction(double[] out) {
        b.toSolution(v.d, out);
    }

    private void reduceWhileMultiplying() {
        double[] dots = v.dots;
        v.dotAll.run();
        space.reduction.begin(dots);
        b.multiply(v.z, v.v);
        b.multiply(v.t, v.e);
        b.multiply(v.v, v.f);
        space.reduction.end(dots);
        c.start(dots[R0_R], dots[R0_S]);
        double alpha = c.alpha;
        c.findOmega(
                dots[RW] - alpha * (dots[RZ] + dots[SW] - alpha * dots[SZ]),
                dots[WW] - alpha * (2 * dots[WZ] - alpha * dots[ZZ]),
                dots[RR] - alpha * (2 * dots[RS] - alpha * dots[SS]));
        c.findBeta(dots[R0_R] - alpha * dots[R0_S] - c.omega * (dots[R0_W] - alpha * dots[R0_Z]));
    }

    private void replace(Monitor monitor) {
        monitor.beginUpkeep();
        b.toSolution(v.d, v.e);
        if (monitor.replaceResidual(v.e, v.r)) {
            space.zero(v.d);
        }
        deriveFromResidualAndDirection();
        monitor.endUpkeep();
    }

    private void deriveFromResidualAndDirection() {
        b.multiply(v.r, v.w);
        b.multiply(v.w, v.t);
        b.multiply(v.p, v.s);
        b.multiply(v.s, v.z);
    }
}
