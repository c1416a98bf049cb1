package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;

/**
 * IBiCGStab, after Yang and Brent (2002), on B = A M^-1. With f = B^T r0 the product (r0, B r) can be had before B r,
 * so that all of an iteration's dot products go into one reduction.
 *
 * <p>An iteration takes one blocking reduction and two products, and keeps 8 vectors, or 9 with a preconditioner. The
 * stopping norm is expanded from that reduction, where it can cancel; the check of the true residual catches that.
 */
public final class ImprovedBiCgStab extends KrylovMethod {
    private final RightPreconditioned b = new RightPreconditioned(space);
    private final Vector d = space.vector("d");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector f = space.vector("f");
    private final Vector p = space.vector("p");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector z = space.vector("z");
    private final Reduction first = space.reduction("r0r r0w");
    private final Reduction dots = space.reduction("qy yy qq r0q r0y r0s r0z fq fy");
    private final Pass direction = space.pass("given beta, omega; s = w + beta * (s - omega * z)");

    private final Pass allDots = space.pass(
            """
            given alpha
            let q = r - alpha * s; let y = w - alpha * z
            qy = dot(q, y); yy = dot(y, y); qq = dot(q, q); fq = dot(f, q); fy = dot(f, y)
            r0q = dot(r0, q); r0y = dot(r0, y); r0s = dot(r0, s); r0z = dot(r0, z)
            """);

    private final Pass step = space.pass(
            """
            given alpha, beta, omega
            let q = r - alpha * s
            d += alpha * p + omega * q
            r = q - omega * (w - alpha * z)
            p = r + beta * (p - omega * s)
            """);

    public ImprovedBiCgStab(Workspace space) {
        super(space);
        space.requireTranspose();
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        space.copy(r, p);
        monitor.shadow(r0);
        space.multiplyTransposed(r0, f);
        space.preconditionTransposed(f, f);
        b.multiply(r, w);
        first.dot("r0r", r0, r);
        first.dot("r0w", r0, w);
        first.sum();
        double rho = first.get("r0r");
        double alpha = rho / first.get("r0w");
        double beta = 0;
        double omega = 0;
        monitor.started();
        for (boolean more = true; more && monitor.usable(alpha); ) {
            direction.run(beta, omega);
            b.multiply(s, z);
            allDots.run(alpha);
            dots.sum();
            omega = Omega.of(dots);
            double r0r = dots.get("r0q") - omega * dots.get("r0y");
            beta = (alpha / omega) * (r0r / rho);
            rho = r0r;
            step.run(alpha, beta, omega);
            b.multiply(r, w);
            double r0w = dots.get("fq") - omega * dots.get("fy");
            alpha = rho / (r0w + beta * dots.get("r0s") - beta * omega * dots.get("r0z"));
            more = monitor.proceed(dots.get("qq") - omega * (2 * dots.get("qy") - omega * dots.get("yy")));
        }
    }

    @Override
    public void correction(Vector out) {
        b.toSolution(d, out);
    }
}
