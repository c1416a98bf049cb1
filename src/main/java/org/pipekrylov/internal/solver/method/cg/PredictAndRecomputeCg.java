package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * Pipelined predict-and-recompute CG (Chen and Carson). The recurrences only predict w = A rHat and the next nu, to get
 * on without waiting; both are then computed anew. So it keeps CG's accuracy without residual replacement.
 *
 * <p>An iteration takes one reduction, which travels while two products and two preconditioner solves run. It keeps 6
 * vectors, or 10 with a preconditioner.
 */
@SuppressWarnings("UnusedVariable") // Some vectors appear only in formulas.
public final class PredictAndRecomputeCg extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector p = space.vector("p");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector u = space.vector("u");
    private final Vector rHat = space.hat("rHat", r);
    private final Vector sHat = space.hat("sHat", s);
    private final Vector wHat = space.hat("wHat", w);
    private final Vector uHat = space.hat("uHat", u);
    private final Reduction dots = space.reduction("nu mu delta gamma rr");

    private final Pass step = space.pass(
            """
            given alpha, beta
            x += alpha * p
            r -= alpha * s; rHat -= alpha * sHat
            p = rHat + beta * p
            s = w - alpha * u + beta * s; sHat = wHat - alpha * uHat + beta * sHat
            nu = dot(rHat, r); mu = dot(p, s); delta = dot(rHat, s); gamma = dot(sHat, s); rr = dot(r, r)
            """);

    public PredictAndRecomputeCg(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        space.multiplyPreconditioned(r, rHat, w);
        space.precondition(w, wHat);
        step.run(0, 0); // p = rHat and s = w, and their dot products
        reduceWhileMultiplying();
        monitor.started();
        for (boolean more = true; more; more = monitor.proceed(dots.get("rr"))) {
            double nu = dots.get("nu");
            if (!monitor.positive(nu) || !monitor.positive(dots.get("mu"))) {
                return;
            }
            double alpha = nu / dots.get("mu");
            step.run(alpha, (nu - 2 * alpha * dots.get("delta") + alpha * alpha * dots.get("gamma")) / nu);
            reduceWhileMultiplying();
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }

    private void reduceWhileMultiplying() {
        dots.begin();
        space.multiply(sHat, u);
        space.precondition(u, uHat);
        space.multiply(rHat, w);
        space.precondition(w, wHat);
        dots.end();
    }
}
