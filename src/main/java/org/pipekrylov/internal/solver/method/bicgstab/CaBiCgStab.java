package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * Communication-avoiding BiCGStab: Algorithm 8 of Cools and Vanroose, whose line numbers the comments give, with the
 * preconditioner of their section 3.6. It is step one of their two: fewer reductions, none of them hidden.
 *
 * <p>An iteration takes two blocking reductions and two products, and keeps 7 vectors, or 10 with a preconditioner.
 */
@SuppressWarnings("UnusedVariable") // Some vectors appear only in formulas.
public final class CaBiCgStab extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector z = space.vector("z");
    private final Vector pHat = space.vector("pHat");
    private final Vector rHat = space.hat("rHat", r);
    private final Vector sHat = space.hat("sHat", s);
    private final Reduction omegaDots = space.reduction("qy yy qq");
    private final Reduction alphaDots = space.reduction("r0r rr r0z r0w r0s");
    private final Pass productDot = space.pass("r0w = dot(r0, w)");

    private final Pass directions = space.pass(
            """
            given beta, omega
            pHat = rHat + beta * (pHat - omega * sHat)  // 4
            s = w + beta * (s - omega * z)              // 5
            """);

    private final Pass halfStepDots = space.pass(
            """
            given alpha
            let q = r - alpha * s; let y = w - alpha * z  // 7, 8
            qy = dot(q, y); yy = dot(y, y); qq = dot(q, q)
            """);

    private final Pass fullStep = space.pass(
            """
            given alpha, omega
            x += alpha * pHat + omega * (rHat - alpha * sHat)  // 11
            r = (r - alpha * s) - omega * (w - alpha * z)      // 12
            r0r = dot(r0, r); rr = dot(r, r); r0s = dot(r0, s); r0z = dot(r0, z)
            """);

    public CaBiCgStab(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r); // 2
        monitor.shadow(r0);
        space.multiplyPreconditioned(r, rHat, w);
        alphaDots.dot("r0r", r0, r);
        alphaDots.dot("r0w", r0, w);
        alphaDots.sum();
        double rho = alphaDots.get("r0r");
        double alpha = rho / alphaDots.get("r0w");
        double beta = 0;
        double omega = 0;
        monitor.started();
        for (boolean more = true; more && monitor.usable(alpha); more = monitor.proceed(alphaDots.get("rr"))) {
            directions.run(beta, omega); // 4, 5
            space.multiplyPreconditioned(s, sHat, z); // 6
            halfStepDots.run(alpha); // 7, 8
            omegaDots.sum(); // 9
            omega = Omega.of(omegaDots); // 10
            fullStep.run(alpha, omega); // 11, 12
            space.multiplyPreconditioned(r, rHat, w); // 13
            productDot.run();
            alphaDots.sum(); // 14
            beta = (alpha / omega) * (alphaDots.get("r0r") / rho); // 15
            rho = alphaDots.get("r0r");
            alpha = rho
                    / (alphaDots.get("r0w") + beta * alphaDots.get("r0s") - beta * omega * alphaDots.get("r0z")); // 16
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }
}
