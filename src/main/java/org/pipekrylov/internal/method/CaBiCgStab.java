package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_W;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;

/**
 * Communication-avoiding BiCGStab: Algorithm 8 of Cools and Vanroose, whose line numbers the comments give, with the
 * preconditioner of their section 3.6. It is step one of their two: fewer reductions, none of them hidden.
 *
 * <p>An iteration takes two blocking reductions and two products, and keeps 7 vectors, or 10 with a preconditioner.
 */
final class CaBiCgStab implements KrylovMethod {
    private final Workspace space;
    private final Coefficients c = new Coefficients();
    private final CaBiCgStabPasses v;

    CaBiCgStab(Workspace space) {
        this.space = space;
        this.v = space.simd ? SimdCaBiCgStabPasses.of(space, c) : new CaBiCgStabPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        double[] dots = v.alphaDots;
        space.copy(monitor.residual(), v.r); // 2
        monitor.shadow(v.r0);
        space.multiplyPreconditioned(v.r, v.rHat, v.w);
        dots[R0_R] = space.dot(v.r0, v.r);
        dots[R0_W] = space.dot(v.r0, v.w);
        space.reduction.sum(dots);
        c.start(dots[R0_R], dots[R0_W]);
        monitor.started();
        for (boolean more = true; more && monitor.usable(c.alpha); more = monitor.proceed(dots[RR])) {
            v.updateDirections.run(); // 4, 5
            space.multiplyPreconditioned(v.s, v.sHat, v.z); // 6
            v.dotHalfStep.run(); // 7, 8
            space.reduction.sum(v.omegaDots); // 9
            c.findOmega(v.omegaDots); // 10
            v.fullStep.run(); // 11, 12
            space.multiplyPreconditioned(v.r, v.rHat, v.w); // 13
            v.dotProduct.run();
            dots[R0_W] = v.productDot[0];
            space.reduction.sum(dots); // 14
            c.findBeta(dots[R0_R]); // 15
            c.findAlpha(dots[R0_W], dots[R0_S], dots[R0_Z]); // 16
        }
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }
}
