package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Workspace;

/**
 * Pipelined conjugate gradients (Ghysels and Vanroose 2014), as Algorithm 6 of Cools and Vanroose, whose line numbers
 * the comments give. It is step two of their two: a recurrence for w = A u frees the product to run during the
 * reduction.
 *
 * <p>An iteration takes one reduction, which travels while its preconditioner solve and its one product run. It keeps 7
 * vectors, or 10 with a preconditioner.
 */
public final class PipelinedCg extends GhyselsVanroose {
    public PipelinedCg(Workspace space) {
        super(space, "ru");
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r); // 2
        deriveFromResidual();
        reduceWhileMultiplying();
        double gamma = dots.get("ru");
        double alpha = gamma / dots.get("wu"); // 11
        double beta = 0;
        monitor.started();
        for (boolean more = true; more && monitor.positive(gamma) && monitor.positive(alpha); ) {
            advance(monitor, alpha, beta); // 13-20
            reduceWhileMultiplying();
            beta = dots.get("ru") / gamma; // 9
            gamma = dots.get("ru");
            alpha = 1 / (dots.get("wu") / gamma - beta / alpha);
            more = monitor.proceed(dots.get("rr"));
        }
    }

    private void reduceWhileMultiplying() {
        dots.begin(); // 4
        space.precondition(w, m); // 5
        space.multiply(m, n); // 6
        dots.end(); // 7
    }
}
