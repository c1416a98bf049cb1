package org.pipekrylov.internal.solver.method.cg;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/**
 * The recurrences of Ghysels and Vanroose (2014), which their pipelined CG and CR share. The comments give the line
 * numbers of Algorithm 6 of Cools and Vanroose.
 */
abstract class GhyselsVanroose extends KrylovMethod {
    final Vector x = space.vector("x");
    final Vector r = space.vector("r");
    final Vector w = space.vector("w");
    final Vector n = space.vector("n");
    final Vector p = space.vector("p");
    final Vector s = space.vector("s");
    final Vector z = space.vector("z");
    final Vector u = space.hat("u", r);
    final Vector m = space.hat("m", w);
    final Vector q = space.hat("q", s);
    final Reduction dots;
    private final Pass step;
    private final boolean takesRu;

    /** The reduction has wu, rr, and one more sum. If that is ru, the recurrences' pass takes it too. */
    GhyselsVanroose(Workspace space, String third) {
        super(space);
        takesRu = third.equals("ru");
        dots = space.reduction("wu rr " + third);
        step = space.pass(
                """
                given alpha, beta
                z = n + beta * z  // 13
                q = m + beta * q  // 14
                s = w + beta * s  // 15
                p = u + beta * p  // 16
                x += alpha * p    // 17
                r -= alpha * s    // 18
                u -= alpha * q    // 19
                w -= alpha * z    // 20
                wu = dot(w, u); rr = dot(r, r)
                """
                        + (takesRu ? "ru = dot(r, u)" : ""));
    }

    @Override
    public final void correction(Vector out) {
        space.copy(x, out);
    }

    /** Runs all recurrences, and replaces what they gave by its definition if that is due. */
    final void advance(Monitor monitor, double alpha, double beta) {
        step.run(alpha, beta);
        if (monitor.replacementDue()) {
            monitor.beginUpkeep();
            space.multiply(p, s);
            space.multiplyPreconditioned(s, q, z);
            monitor.replaceResidual(x, r);
            deriveFromResidual();
            monitor.endUpkeep();
        }
    }

    final void deriveFromResidual() {
        space.multiplyPreconditioned(r, u, w);
        dots.dot("wu", w, u);
        dots.dot("rr", r, r);
        if (takesRu) {
            dots.dot("ru", r, u);
        }
    }
}
