package org.pipekrylov.internal.solver.method.bicgstab;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;

/**
 * Pipelined BiCGSafe, on B = A M^-1: the single-reduction form of BiCGSafe, pipelined by Cools and Vanroose's two
 * steps. Huynh and Suito published a method of this name, from which this one may differ. Its iterates are not
 * BiCGStab's.
 *
 * <p>An iteration takes one reduction and two products, and the reduction travels while one of them runs. It keeps 14
 * vectors, or 15 with a preconditioner. Of those s, w, bt and by stand for B r, B u, B t and B y, so it has residual
 * replacement.
 */
public final class PipelinedBiCgSafe extends KrylovMethod {
    /** Below this share of its terms, a determinant is rounding error: s and y are parallel. */
    private static final double SINGULAR = 1e-14;

    private final RightPreconditioned b = new RightPreconditioned(space);
    private final Vector d = space.vector("d");
    private final Vector r = space.vector("r");
    private final Vector r0 = space.vector("r0");
    private final Vector p = space.vector("p");
    private final Vector u = space.vector("u");
    private final Vector t = space.vector("t");
    private final Vector z = space.vector("z");
    private final Vector y = space.vector("y");
    private final Vector s = space.vector("s");
    private final Vector w = space.vector("w");
    private final Vector bt = space.vector("bt");
    private final Vector by = space.vector("by");
    private final Vector m = space.vector("m");
    private final Vector n = space.vector("n");
    private final Reduction dots = space.reduction("ss yy sy sr yr r0r r0s r0t rr");

    private final Pass step = space.pass(
            """
            given alpha, beta, zeta, eta
            p = r + beta * (p - u)
            let o = s + beta * t
            u = zeta * o + eta * (y + beta * u)
            w = zeta * (m + beta * bt) + eta * (by + beta * w)
            t = o - w
            z = zeta * r + eta * z - alpha * u
            y = zeta * s + eta * y - alpha * w
            d += alpha * p + z
            r -= alpha * o + y
            """);

    private final Pass products = space.pass(
            """
            given alpha, beta, zeta, eta
            let q = m + beta * bt
            bt = q - n
            by = zeta * m + eta * by - alpha * n
            s -= alpha * q + by
            """);

    private final Pass allDots = space.pass(
            """
            ss = dot(s, s); yy = dot(y, y); sy = dot(s, y); sr = dot(s, r); yr = dot(y, r)
            r0r = dot(r0, r); r0s = dot(r0, s); r0t = dot(r0, t); rr = dot(r, r)
            """);

    public PipelinedBiCgSafe(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        monitor.shadow(r0);
        b.multiply(r, s);
        reduceWhileMultiplying();
        monitor.started();
        double beta = 0;
        for (boolean more = true; more; more = monitor.proceed(dots.get("rr"))) {
            double rho = dots.get("r0r");
            double alpha = rho / (dots.get("r0s") + beta * dots.get("r0t"));
            if (!monitor.usable(alpha)) {
                return;
            }
            // Zeta and eta minimise the norm of r - zeta s - eta y. At the start y is zero, and s alone must serve.
            double ss = dots.get("ss");
            double yy = dots.get("yy");
            double sy = dots.get("sy");
            double determinant = ss * yy - sy * sy;
            double zeta = (yy * dots.get("sr") - sy * dots.get("yr")) / determinant;
            double eta = (ss * dots.get("yr") - sy * dots.get("sr")) / determinant;
            if (!(determinant > SINGULAR * ss * yy && zeta * zeta * ss > SINGULAR * SINGULAR * dots.get("rr"))) {
                zeta = Omega.of(dots.get("sr"), ss, dots.get("rr"));
                eta = 0;
            }
            step.run(alpha, beta, zeta, eta);
            b.multiply(w, n);
            products.run(alpha, beta, zeta, eta);
            if (monitor.replacementDue()) {
                replace(monitor);
            }
            reduceWhileMultiplying();
            beta = (alpha / zeta) * (dots.get("r0r") / rho);
        }
    }

    @Override
    public void correction(Vector out) {
        b.toSolution(d, out);
    }

    private void reduceWhileMultiplying() {
        allDots.run();
        dots.begin();
        b.multiply(s, m);
        dots.end();
    }

    private void replace(Monitor monitor) {
        monitor.beginUpkeep();
        b.replaceResidual(monitor, d, n, r);
        b.multiply(r, s);
        b.multiply(u, w);
        space.add(p, -1, u, n);
        b.multiply(n, t);
        b.multiply(t, bt);
        b.multiply(z, y);
        b.multiply(y, by);
        monitor.endUpkeep();
    }
}
