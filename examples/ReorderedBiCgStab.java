// bin/pipekrylov sweep --method bicgstab,p-bicgstab --method-file examples/ReorderedBiCgStab.java

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/** Reordered BiCGStab (Krasnopolsky 2010): two reductions, each hidden behind the preconditioner alone. */
public final class ReorderedBiCgStab extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector v = space.vector("v");
    private final Vector t = space.vector("t");
    private final Vector pHat = space.vector("pHat");
    private final Vector rHat = space.hat("rHat", r);
    private final Vector vHat = space.hat("vHat", v);
    private final Vector tHat = space.hat("tHat", t);
    private final Reduction alphaDots = space.reduction("r0v");
    private final Reduction omegaDots = space.reduction("tq tt r0t qq");
    private final Pass shadowDot = space.pass("r0v = dot(r0, v)");
    private final Pass halfStep = space.pass("given alpha; r -= alpha * v; rHat -= alpha * vHat");
    private final Pass stepDots = space.pass("tq = dot(t, r); tt = dot(t, t); r0t = dot(r0, t); qq = dot(r, r)");

    private final Pass fullStep = space.pass(
            """
            given alpha, beta, omega  // r holds q
            x += alpha * pHat + omega * rHat
            r -= omega * t; rHat -= omega * tHat
            pHat = rHat + beta * (pHat - omega * vHat)
            """);

    public ReorderedBiCgStab(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        monitor.shadow(r0);
        space.precondition(r, rHat);
        space.copy(rHat, pHat);
        alphaDots.dot("r0v", r0, r);
        alphaDots.sum();
        double rho = alphaDots.get("r0v");
        monitor.started();
        for (boolean more = true; more; ) {
            space.multiply(pHat, v);
            shadowDot.run();
            alphaDots.begin();
            space.precondition(v, vHat); // hides the first reduction
            alphaDots.end();
            double alpha = rho / alphaDots.get("r0v");
            if (!monitor.usable(alpha)) {
                return;
            }
            halfStep.run(alpha);
            space.multiply(rHat, t);
            stepDots.run();
            omegaDots.begin();
            space.precondition(t, tHat); // hides the second
            omegaDots.end();
            double omega = omegaDots.get("tt") > 0 ? omegaDots.get("tq") / omegaDots.get("tt") : 0;
            double beta = -alpha * omegaDots.get("r0t") / rho;
            rho = -omega * omegaDots.get("r0t");
            fullStep.run(alpha, beta, omega);
            more = monitor.proceed(omegaDots.get("qq") - omega * omegaDots.get("tq"));
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }
}
