package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_W;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.Reduction;

/**
 * Pipelined BiCGStab: Algorithm 11 of Cools and Vanroose (Parallel Computing 65, 2017), whose line numbers the comments
 * give. Without a preconditioner it is their Algorithm 9.
 *
 * <p>An iteration takes two reductions and two products, and each reduction travels while a preconditioner solve and a
 * product run. It keeps 9 vectors, or 13 with a preconditioner. The stopping norm rides in the second reduction.
 *
 * <p>The paper does not say where in the iteration to replace. Here each group of vectors is replaced just after the
 * one that it derives from is updated, so that v and t are computed from the new ones.
 */
final class PipelinedBiCgStab implements KrylovMethod {
    private final Workspace space;
    private final Reduction reduction;
    private final Coefficients c = new Coefficients();
    private final PipelinedBiCgStabPasses v;
    private final boolean threeDots;

    PipelinedBiCgStab(Workspace space) {
        this.space = space;
        this.reduction = space.reduction;
        this.threeDots = space.tuning.threeDotAlpha();
        this.v = space.simd ? SimdPipelinedBiCgStabPasses.of(space, c) : new PipelinedBiCgStabPasses(space, c);
    }

    @Override
    public void iterate(Monitor monitor) {
        double[] dots = v.alphaDots;
        start(monitor); // 2, 3
        for (boolean more = true; more && monitor.usable(c.alpha); more = monitor.proceed(dots[RR])) {
            boolean replace = monitor.replacementDue();
            v.updateDirections(); // 5-11, and the local (q,y), (y,y)
            if (replace) {
                replaceDirections(monitor);
            }
            reduction.begin(v.omegaDots); // 12
            space.preconditioner.apply(v.z, v.zHat); // 13
            space.operator.multiply(v.zHat, v.v); // 14
            reduction.end(v.omegaDots); // 15
            c.findOmega(v.omegaDots); // 16

            v.updateSolution(); // 17-20, and the local products with r0
            if (replace) {
                replaceResiduals(monitor);
            }
            reduction.begin(dots, threeDots ? R0_S : dots.length); // 21
            space.preconditioner.apply(v.w, v.wHat); // 22
            space.operator.multiply(v.wHat, v.t); // 23
            reduction.end(dots); // 24
            c.findBeta(dots[R0_R]); // 25
            if (threeDots) {
                c.findAlphaFromThreeDots(dots[R0_W], dots[R0_Z]);
            } else {
                c.findAlpha(dots[R0_W], dots[R0_S], dots[R0_Z]); // 26
            }
        }
    }

    @Override
    public void correction(double[] out) {
        space.copy(v.x, out);
    }

    private void start(Monitor monitor) {
        space.copy(monitor.residual(), v.r);
        monitor.shadow(v.r0);
        Arrays.fill(v.alphaDots, 0);
        deriveFromResidual();
        reduction.begin(v.alphaDots);
        space.multiplyPreconditioned(v.w, v.wHat, v.t);
        reduction.end(v.alphaDots);
        c.start(v.alphaDots[R0_R], v.alphaDots[R0_W]);
        monitor.started();
    }

    private void replaceDirections(Monitor monitor) {
        monitor.beginUpkeep();
        space.operator.multiply(v.pHat, v.s);
        space.multiplyPreconditioned(v.s, v.sHat, v.z);
        v.dotHalfStep.run();
        monitor.endUpkeep();
    }

    private void replaceResiduals(Monitor monitor) {
        monitor.beginUpkeep();
        monitor.replaceResidual(v.x, v.r);
        deriveFromResidual();
        monitor.endUpkeep();
    }

    private void deriveFromResidual() {
        space.multiplyPreconditioned(v.r, v.rHat, v.w);
        v.alphaDots[R0_R] = space.dot(v.r0, v.r);
        v.alphaDots[R0_W] = space.dot(v.r0, v.w);
        v.alphaDots[RR] = space.dot(v.r, v.r);
    }
}
