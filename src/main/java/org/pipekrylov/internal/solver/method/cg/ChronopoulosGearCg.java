package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * Chronopoulos and Gear's conjugate gradients (1989), as Algorithm 4 of Cools and Vanroose, whose line numbers the
 * comments give. It is step one of their two: a recurrence for s = A p lets CG's two reductions merge.
 *
 * <p>An iteration takes one blocking reduction and one product, and keeps 5 vectors, or 6 with a preconditioner.
 */
@SuppressWarnings("UnusedVariable") // Some vectors appear only in formulas.
public final class ChronopoulosGearCg extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector p = space.vector("p");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector u = space.hat("u", r);
    private final Reduction dots = space.reduction("gamma delta rr");
    private final Pass bothDots = space.pass("gamma = dot(r, u); delta = dot(w, u)");

    private final Pass step = space.pass(
            """
            given alpha, beta
            p = u + beta * p  // 5
            s = w + beta * s  // 6
            x += alpha * p    // 7
            r -= alpha * s    // 8
            rr = dot(r, r)
            """);

    public ChronopoulosGearCg(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r); // 2
        multiplyAndReduce();
        double gamma = dots.get("gamma");
        double alpha = gamma / dots.get("delta"); // 3
        double beta = 0;
        monitor.started();
        for (boolean more = true; more && monitor.positive(gamma) && monitor.positive(alpha); ) {
            step.run(alpha, beta); // 5-8
            multiplyAndReduce(); // 9-11
            beta = dots.get("gamma") / gamma; // 12
            gamma = dots.get("gamma");
            alpha = 1 / (dots.get("delta") / gamma - beta / alpha); // 13
            more = monitor.proceed(dots.get("rr"));
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }

    private void multiplyAndReduce() {
        space.multiplyPreconditioned(r, u, w);
        bothDots.run();
        dots.sum();
    }
}
