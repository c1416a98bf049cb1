package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.RR;

/**
 * BiCGStab (van der Vorst 1992), as Algorithm 10 of Cools and Vanroose, whose line numbers the comments give.
 *
 * <p>An iteration takes three blocking reductions and two products, and keeps 6 vectors, or 8 with a preconditioner.
 * The stopping norm rides in the third reduction, unless a fourth is asked for.
 */
final class BiCgStab implements KrylovMethod {
    private final Workspace space;
    private final Coefficients c = new Coefficients();
    private final BiCgStabPasses v;
    private final double[] single = new double[1];

    BiCgStab(Workspace space) {
        this.space = space;
        this.v = space.simd ? SimdBiCgStabPasses.of(space, c) : new BiCgStabPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), v.r);
        monitor.shadow(v.r0);
        single[0] = space.dot(v.r0, v.r);
        space.reduction.sum(single);
        c.start(single[0], 1);
        monitor.started();
        do {
            v.updateDirection.run(); // 17
            space.multiplyPreconditioned(v.p, v.pHat, v.s); // 4, 5
            v.dotShadow.run();
            space.reduction.sum(v.shadowDot); // 6
            c.alpha = c.rho / v.shadowDot[0]; // 7
            if (!monitor.usable(c.alpha)) {
                return;
            }
            v.halfStep.run(); // 8
            space.multiplyPreconditioned(v.r, v.qHat, v.y); // 9, 10
            v.dotHalfStep.run();
            space.reduction.sum(v.omegaDots); // 11
            c.findOmega(v.omegaDots); // 12
            v.fullStep.run(); // 13, 14
            reduceResidualDots(); // 15
            c.findBeta(v.residualDots[R0_R]); // 16
        } while (monitor.proceed(v.residualDots[RR]) && monitor.usable(c.beta));
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }

    private void reduceResidualDots() {
        if (space.tuning.separateNorm()) {
            single[0] = v.residualDots[RR];
            space.reduction.sum(single);
            space.reduction.begin(v.residualDots, 1);
            space.reduction.end(v.residualDots);
            v.residualDots[RR] = single[0];
        } else {
            space.reduction.sum(v.residualDots);
        }
    }
}
