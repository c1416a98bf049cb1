package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;

/**
 * Pipelined IBiCGStab, on B = A M^-1: the hybrid that Cools and Vanroose describe in their section 3.4 and set aside.
 * Every dot product with q or y is expanded in r, s, w and z, so that one reduction can be posted before alpha is
 * known.
 *
 * <p>An iteration takes one reduction, which travels while three products run. It keeps 11 vectors, or 12 with a
 * preconditioner. Its recurrences drift faster than p-BiCGStab's, so it has residual replacement too.
 */
public final class PipelinedImprovedBiCgStab extends KrylovMethod {
    private final RightPreconditioned b = new RightPreconditioned(space);
    private final Vector d = space.vector("d");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector p = space.vector("p");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector z = space.vector("z");
    private final Vector t = space.vector("t");
    private final Vector v = space.vector("v");
    private final Vector e = space.vector("e");
    private final Vector f = space.vector("f");
    private final Reduction dots = space.reduction("r0r r0s r0w r0z rr rs rw rz ss sw sz ww wz zz");

    private final Pass step = space.pass(
            """
            given alpha, beta, omega
            let q = r - alpha * s; let y = w - alpha * z; let g = t - alpha * v
            d += alpha * p + omega * q
            r = q - omega * y
            w = y - omega * g
            t = g - omega * (e - alpha * f)
            p = r + beta * (p - omega * s)
            s = w + beta * (s - omega * z)
            z = t + beta * (z - omega * v)
            """);

    private final Pass allDots = space.pass(
            """
            r0r = dot(r0, r); r0s = dot(r0, s); r0w = dot(r0, w); r0z = dot(r0, z)
            rr = dot(r, r); rs = dot(r, s); rw = dot(r, w); rz = dot(r, z)
            ss = dot(s, s); sw = dot(s, w); sz = dot(s, z); ww = dot(w, w); wz = dot(w, z); zz = dot(z, z)
            """);

    public PipelinedImprovedBiCgStab(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        space.copy(r, p);
        monitor.shadow(r0);
        deriveFromResidualAndDirection();
        reduceWhileMultiplying();
        monitor.started();
        do {
            double rho = dots.get("r0r");
            double alpha = rho / dots.get("r0s");
            if (!monitor.usable(alpha)) {
                return;
            }
            double omega = Omega.of(
                    dots.get("rw") - alpha * (dots.get("rz") + dots.get("sw") - alpha * dots.get("sz")),
                    dots.get("ww") - alpha * (2 * dots.get("wz") - alpha * dots.get("zz")),
                    dots.get("rr") - alpha * (2 * dots.get("rs") - alpha * dots.get("ss")));
            double nextRho = rho - alpha * dots.get("r0s") - omega * (dots.get("r0w") - alpha * dots.get("r0z"));
            step.run(alpha, (alpha / omega) * (nextRho / rho), omega);
            if (monitor.replacementDue()) {
                monitor.beginUpkeep();
                b.replaceResidual(monitor, d, e, r);
                deriveFromResidualAndDirection();
                monitor.endUpkeep();
            }
            reduceWhileMultiplying();
        } while (monitor.proceed(dots.get("rr")));
    }

    @Override
    public void correction(Vector out) {
        b.toSolution(d, out);
    }

    private void reduceWhileMultiplying() {
        allDots.run();
        dots.begin();
        b.multiply(z, v);
        b.multiply(t, e);
        b.multiply(v, f);
        dots.end();
    }

    private void deriveFromResidualAndDirection() {
        b.multiply(r, w);
        b.multiply(w, t);
        b.multiply(p, s);
        b.multiply(s, z);
    }
}
