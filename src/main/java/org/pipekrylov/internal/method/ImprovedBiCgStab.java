package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.F_Q;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.F_Y;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.QQ;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.QY;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.R0_Q;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.R0_S;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.R0_Y;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.R0_Z;
import static org.pipekrylov.internal.method.ImprovedBiCgStabPasses.YY;

/**
 * IBiCGStab, after Yang and Brent (2002), on B = A M^-1. With f = B^T r0 the product (r0, B r) can be had before B r,
 * so that all of an iteration's dot products go into one reduction.
 *
 * <p>An iteration takes one blocking reduction and two products, and keeps 8 vectors, or 9 with a preconditioner. The
 * stopping norm is expanded from that reduction, where it can cancel; the check of the true residual catches that.
 */
final class ImprovedBiCgStab implements KrylovMethod {
    private final Workspace space;
    private final RightPreconditioned b;
    private final Coefficients c = new Coefficients();
    private final ImprovedBiCgStabPasses v;
    private final double[] first = new double[2];

    ImprovedBiCgStab(Workspace space) {
        this.space = space;
        this.b = new RightPreconditioned(space);
        this.v = space.simd ? SimdImprovedBiCgStabPasses.of(space, c) : new ImprovedBiCgStabPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        double[] dots = v.dots;
        start(monitor);
        for (boolean more = true; more && monitor.usable(c.alpha); ) {
            v.updateS.run(); // s = w + beta (s - omega z)
            b.multiply(v.s, v.z);
            v.dotAll.run(); // with q = r - alpha s and y = w - alpha z
            space.reduction.sum(dots);
            c.findOmega(dots[QY], dots[YY], dots[QQ]);
            c.findBeta(dots[R0_Q] - c.omega * dots[R0_Y]);
            v.step.run(); // d, r and p
            b.multiply(v.r, v.w);
            c.findAlpha(dots[F_Q] - c.omega * dots[F_Y], dots[R0_S], dots[R0_Z]);
            more = monitor.proceed(dots[QQ] - c.omega * (2 * dots[QY] - c.omega * dots[YY]));
        }
    }

    @Override
    public void correction(double[] out) {
        b.toSolution(v.d, out);
    }

    private void start(Monitor monitor) {
        space.copy(monitor.residual(), v.r);
        space.copy(v.r, v.p);
        monitor.shadow(v.r0);
        b.multiplyTransposed(v.r0, v.f);
        b.multiply(v.r, v.w);
        first[0] = space.dot(v.r0, v.r);
        first[1] = space.dot(v.r0, v.w);
        space.reduction.sum(first);
        c.start(first[0], first[1]);
        monitor.started();
    }
}
