package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * Conjugate gradients (Hestenes and Stiefel 1952), as Algorithm 2 of Cools and Vanroose, whose line numbers the
 * comments give.
 *
 * <p>An iteration takes two blocking reductions and one product, and keeps 4 vectors, or 5 with a preconditioner.
 */
public final class Cg extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector p = space.vector("p");
    private final Vector s = space.vector("s");
    private final Vector u = space.hat("u", r);
    private final Reduction curvature = space.reduction("sp");
    private final Reduction dots = space.reduction("ru rr");
    private final Pass direction = space.pass("given beta; p = u + beta * p");
    private final Pass directionDot = space.pass("sp = dot(s, p)");
    private final Pass step = space.pass("given alpha; x += alpha * p; r -= alpha * s; rr = dot(r, r)");
    private final Pass residualDot = space.pass("ru = dot(r, u)");

    public Cg(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r); // 2
        dots.dot("rr", r, r);
        double gamma = reduceResidual();
        double beta = 0;
        monitor.started();
        for (boolean more = true; more && monitor.positive(gamma); more = monitor.proceed(dots.get("rr"))) {
            direction.run(beta); // 12
            space.multiply(p, s); // 4
            directionDot.run();
            curvature.sum(); // 5
            if (!monitor.positive(curvature.get("sp"))) {
                return;
            }
            step.run(gamma / curvature.get("sp")); // 6-8
            double next = reduceResidual(); // 9, 10
            beta = next / gamma; // 11
            gamma = next;
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }

    /** Returns (r,u), which without a preconditioner is the (r,r) that the step has taken. */
    private double reduceResidual() {
        if (space.preconditioned()) {
            space.precondition(r, u);
            residualDot.run();
        }
        dots.sum();
        return dots.get(space.preconditioned() ? "ru" : "rr");
    }
}
