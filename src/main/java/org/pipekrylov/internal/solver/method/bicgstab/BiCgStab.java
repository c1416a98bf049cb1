package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * BiCGStab (van der Vorst 1992), as Algorithm 10 of Cools and Vanroose, whose line numbers the comments give. Between
 * the two half steps, r holds q.
 *
 * <p>An iteration takes three blocking reductions and two products, and keeps 6 vectors, or 8 with a preconditioner.
 * The stopping norm rides in the third reduction, unless a fourth is asked for.
 */
public final class BiCgStab extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector p = space.vector("p");
    private final Vector s = space.vector("s");
    private final Vector y = space.vector("y");
    private final Vector pHat = space.hat("pHat", p);
    private final Vector qHat = space.hat("qHat", r);
    private final Reduction alphaDot = space.reduction("r0s");
    private final Reduction omegaDots = space.reduction("qy yy qq");
    private final Reduction betaDots;
    private final Reduction norm;
    private final Pass direction = space.pass("given beta, omega; p = r + beta * (p - omega * s)");
    private final Pass shadowDot = space.pass("r0s = dot(r0, s)");
    private final Pass halfStep = space.pass("given alpha; r -= alpha * s");
    private final Pass halfStepDots = space.pass("qy = dot(r, y); yy = dot(y, y); qq = dot(r, r)");
    private final Pass fullStep;

    public BiCgStab(Workspace space, boolean separateNorm) {
        super(space);
        betaDots = space.reduction(separateNorm ? "r0r" : "r0r rr");
        norm = separateNorm ? space.reduction("rr") : betaDots;
        fullStep = space.pass(
                """
                given alpha, omega
                x += alpha * pHat + omega * qHat  // 13
                r -= omega * y                    // 14
                r0r = dot(r0, r); rr = dot(r, r)
                """);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        monitor.shadow(r0);
        betaDots.dot("r0r", r0, r);
        betaDots.sum();
        double rho = betaDots.get("r0r");
        double beta = 0;
        double omega = 0;
        monitor.started();
        do {
            direction.run(beta, omega); // 17
            space.multiplyPreconditioned(p, pHat, s); // 4, 5
            shadowDot.run();
            alphaDot.sum(); // 6
            double alpha = rho / alphaDot.get("r0s"); // 7
            if (!monitor.usable(alpha)) {
                return;
            }
            halfStep.run(alpha); // 8
            space.multiplyPreconditioned(r, qHat, y); // 9, 10
            halfStepDots.run();
            omegaDots.sum(); // 11
            omega = Omega.of(omegaDots); // 12
            fullStep.run(alpha, omega); // 13, 14
            if (!norm.equals(betaDots)) {
                norm.sum();
            }
            betaDots.sum(); // 15
            beta = (alpha / omega) * (betaDots.get("r0r") / rho); // 16
            rho = betaDots.get("r0r");
        } while (monitor.proceed(norm.get("rr")) && monitor.usable(beta));
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }
}
