package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * Pipelined BiCGStab: Algorithm 11 of Cools and Vanroose (Parallel Computing 65, 2017), whose line numbers the comments
 * give. Without a preconditioner it is their Algorithm 9.
 *
 * <p>An iteration takes two reductions and two products, and each reduction travels while a preconditioner solve and a
 * product run. It keeps 9 vectors, or 13 with a preconditioner: q and y are formed twice, which is cheaper than storing
 * them. The paper does not say where to replace. Here that follows each pass, so that v and t come from new vectors.
 */
public final class PipelinedBiCgStab extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector z = space.vector("z");
    private final Vector t = space.vector("t");
    private final Vector v = space.vector("v");
    private final Vector pHat = space.vector("pHat");
    private final Vector rHat = space.hat("rHat", r);
    private final Vector sHat = space.hat("sHat", s);
    private final Vector wHat = space.hat("wHat", w);
    private final Vector zHat = space.hat("zHat", z);
    private final Reduction omegaDots = space.reduction("qy yy qq");
    private final Reduction alphaDots;
    private final Pass residuals;
    private final boolean threeDots;

    private final Pass directions = space.pass(
            """
            given alpha, beta, omega
            pHat = rHat + beta * (pHat - omega * sHat)    // 5
            s = w + beta * (s - omega * z)                // 6
            sHat = wHat + beta * (sHat - omega * zHat)    // 7
            z = t + beta * (z - omega * v)                // 8
            let q = r - alpha * s; let y = w - alpha * z  // 9, 11
            qy = dot(q, y); yy = dot(y, y); qq = dot(q, q)
            """);

    private final Pass halfStepDots = space.pass(
            """
            given alpha
            let q = r - alpha * s; let y = w - alpha * z  // again, after a replacement
            qy = dot(q, y); yy = dot(y, y); qq = dot(q, q)
            """);

    /** With three dots, alpha comes from the paper's equation 5, which does without (r0,s) and is less robust. */
    public PipelinedBiCgStab(Workspace space, boolean threeDots) {
        super(space);
        this.threeDots = threeDots;
        alphaDots = space.reduction(threeDots ? "r0r rr r0z r0w" : "r0r rr r0z r0w r0s");
        residuals = space.pass(
                """
                given alpha, omega
                let q = r - alpha * s; let y = w - alpha * z  // 9, 11
                let qHat = rHat - alpha * sHat                // 10
                x += alpha * pHat + omega * qHat              // 17
                r = q - omega * y                             // 18
                rHat = qHat - omega * (wHat - alpha * zHat)   // 19
                w = y - omega * (t - alpha * v)               // 20
                r0r = dot(r0, r); rr = dot(r, r); r0z = dot(r0, z); r0w = dot(r0, w)
                """
                        + (threeDots ? "" : "r0s = dot(r0, s)"));
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r); // 2
        monitor.shadow(r0);
        deriveFromResidual();
        alphaDots.begin();
        space.multiplyPreconditioned(w, wHat, t);
        alphaDots.end();
        double rho = alphaDots.get("r0r");
        double alpha = rho / alphaDots.get("r0w"); // 3
        double beta = 0;
        double omega = 0;
        monitor.started();
        for (boolean more = true; more && monitor.usable(alpha); more = monitor.proceed(alphaDots.get("rr"))) {
            boolean replace = monitor.replacementDue();
            directions.run(alpha, beta, omega); // 5-11
            if (replace) {
                monitor.beginUpkeep();
                space.multiply(pHat, s);
                space.multiplyPreconditioned(s, sHat, z);
                halfStepDots.run(alpha);
                monitor.endUpkeep();
            }
            omegaDots.begin(); // 12
            space.precondition(z, zHat); // 13
            space.multiply(zHat, v); // 14
            omegaDots.end(); // 15
            omega = Omega.of(omegaDots); // 16
            residuals.run(alpha, omega); // 17-20
            if (replace) {
                monitor.beginUpkeep();
                monitor.replaceResidual(x, r);
                deriveFromResidual();
                monitor.endUpkeep();
            }
            alphaDots.begin(); // 21
            space.precondition(w, wHat); // 22
            space.multiply(wHat, t); // 23
            alphaDots.end(); // 24
            beta = (alpha / omega) * (alphaDots.get("r0r") / rho); // 25
            rho = alphaDots.get("r0r");
            double r0w = alphaDots.get("r0w");
            double r0z = alphaDots.get("r0z");
            alpha = threeDots // 26
                    ? 1 / (1 / omega + r0w / rho - beta * omega * r0z / rho)
                    : rho / (r0w + beta * alphaDots.get("r0s") - beta * omega * r0z);
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }

    private void deriveFromResidual() {
        space.multiplyPreconditioned(r, rHat, w);
        alphaDots.dot("r0r", r0, r);
        alphaDots.dot("r0w", r0, w);
        alphaDots.dot("rr", r, r);
    }
}
