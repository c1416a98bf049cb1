package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * MINRES (Paige and Saunders 1975), for a symmetric matrix, which may be indefinite, and a positive definite
 * preconditioner. The Lanczos vectors y are not normalised: y = beta v, and z = M^-1 y.
 *
 * <p>With a preconditioner the method minimises the residual in the norm of M^-1. The monitor needs the plain norm, so
 * r is recurred as well (Choi 2006), and its norm follows from dot products that travel with beta's.
 *
 * <p>An iteration takes two blocking reductions and one product, and keeps 7 vectors, or 9 with a preconditioner.
 */
public final class Minres extends KrylovMethod {
    private final Vector x = space.vector("x");
    private final Vector r = space.vector("r");
    private final Vector y = space.vector("y");
    private final Vector yOld = space.vector("yOld");
    private final Vector q = space.vector("q");
    private final Vector w = space.vector("w");
    private final Vector wOld = space.vector("wOld");
    private final Vector z = space.hat("z", y);
    private final Vector zOld = space.hat("zOld", yOld);

    private final Reduction diagonal = space.reduction("zq");
    private final Reduction dots = space.reduction("yz yy ry rr");

    private final Pass dropOld = space.pass("given a, b; q = a * q - b * yOld; zq = dot(z, q)");
    private final Pass dropLast = space.pass("given a; yOld = q - a * y");
    private final Pass norms = space.pass("yz = dot(y, z); yy = dot(y, y); ry = dot(r, y); rr = dot(r, r)");
    private final Pass direction =
            space.pass("given a, b, c, phi; wOld = a * zOld - b * wOld - c * w; x += phi * wOld");
    private final Pass residual = space.pass("given keep, take; r = keep * r - take * y");

    public Minres(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        space.copy(r, y);
        double beta = Math.sqrt(preconditionAndReduce());
        double betaOld = beta;
        double phiBar = beta;
        double cosine = -1;
        double sine = 0;
        double deltaBar = 0;
        double epsilon = 0;
        monitor.started();

        for (boolean more = true; more && monitor.positive(dots.get("yz")); ) {
            // A step of Lanczos.
            space.multiply(z, q);
            dropOld.run(1 / beta, beta / betaOld);
            diagonal.sum();
            double alpha = diagonal.get("zq") / beta;
            dropLast.run(alpha / beta);
            space.swap(y, yOld);
            if (space.preconditioned()) {
                space.swap(z, zOld);
            }
            betaOld = beta;
            beta = Math.sqrt(Math.max(0, preconditionAndReduce()));

            // The last rotation on the new column of T, and the next rotation.
            double epsilonOld = epsilon;
            double delta = cosine * deltaBar + sine * alpha;
            double gammaBar = sine * deltaBar - cosine * alpha;
            epsilon = sine * beta;
            deltaBar = -cosine * beta;
            double gamma = Math.sqrt(gammaBar * gammaBar + beta * beta);
            if (!monitor.usable(gamma)) {
                return;
            }
            cosine = gammaBar / gamma;
            sine = beta / gamma;

            double keep = sine * sine;
            double take = phiBar * cosine / gamma;
            direction.run(1 / (betaOld * gamma), epsilonOld / gamma, delta / gamma, cosine * phiBar);
            residual.run(keep, take);
            space.swap(w, wOld);
            phiBar *= sine;
            more = monitor.proceed(
                    keep * keep * dots.get("rr") - 2 * keep * take * dots.get("ry") + take * take * dots.get("yy"));
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(x, out);
    }

    /** Returns the square of beta. */
    private double preconditionAndReduce() {
        space.precondition(y, z);
        norms.run();
        dots.sum();
        return dots.get("yz");
    }
}
