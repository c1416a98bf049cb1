package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Workspace;

/**
 * Pipelined conjugate residuals (Ghysels and Vanroose 2014), for a symmetric matrix, which may be indefinite, and a
 * positive definite preconditioner.
 *
 * <p>An iteration takes one reduction and one product. Only the product hides it, because delta needs the
 * preconditioner's result. It keeps 7 vectors, or 10 with a preconditioner.
 */
public final class PipelinedCr extends GhyselsVanroose {
    private final Reduction aside = space.reduction("rn nn");
    private final Pass deltaDot = space.pass("delta = dot(m, w)");

    public PipelinedCr(Workspace space) {
        super(space, "delta");
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        deriveFromResidual();
        preconditionAndReduce();
        double gamma = dots.get("wu");
        double alpha = gamma / dots.get("delta");
        double beta = 0;
        monitor.started();
        for (boolean more = true; more && monitor.positive(dots.get("delta")); more = monitor.proceed(dots.get("rr"))) {
            if (!monitor.usable(alpha)) {
                stepAside();
                return;
            }
            advance(monitor, alpha, beta);
            preconditionAndReduce();
            beta = dots.get("wu") / gamma;
            gamma = dots.get("wu");
            alpha = 1 / (dots.get("delta") / gamma - beta / alpha);
        }
    }

    /**
     * With an indefinite matrix gamma can be zero, and a restart from the same residual would meet the same. A step of
     * least residual along m leads away from it.
     */
    private void stepAside() {
        aside.dot("rn", r, n);
        aside.dot("nn", n, n);
        aside.sum();
        space.add(x, aside.get("rn") / aside.get("nn"), m, x);
    }

    private void preconditionAndReduce() {
        space.precondition(w, m);
        deltaDot.run();
        dots.begin();
        space.multiply(m, n);
        dots.end();
    }
}
