package org.pipekrylov.internal.solver.method;

import java.util.List;
import java.util.Locale;
import org.pipekrylov.internal.solver.workspace.Declarations;

/**
 * The parameters that only some methods have.
 *
 * @param separateNorm whether BiCGStab takes the residual norm in a fourth reduction, as the paper's baseline seems to
 *     have
 * @param threeDotAlpha whether p-BiCGStab takes alpha from three dot products, by the paper's equation 5
 * @param steps the iterations in a block of s-step BiCGStab
 * @param restart the iterations in a cycle of GMRES
 * @param depth the reductions that p(l)-GMRES and p(l)-CG keep in flight
 */
public record Tuning(boolean separateNorm, boolean threeDotAlpha, int steps, Basis basis, int restart, int depth) {
    public static final int MOST_STEPS = 16;
    public static final int LONGEST_RESTART = 1000;

    public static final Tuning DEFAULT = new Tuning(false, false, 4, Basis.NEWTON, 30, 2);

    /** The polynomials from which an s-step method grows its basis. */
    public enum Basis {
        MONOMIAL,
        NEWTON;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Tuning {
        check("the number of steps", steps, MOST_STEPS);
        check("the restart length", restart, LONGEST_RESTART);
        check("the pipeline depth", depth, Declarations.GREATEST_DEPTH);
    }

    public Tuning withSeparateNorm(boolean separate) {
        return new Tuning(separate, threeDotAlpha, steps, basis, restart, depth);
    }

    public Tuning withSizes(int newSteps, int newRestart, int newDepth) {
        return new Tuning(separateNorm, threeDotAlpha, newSteps, basis, newRestart, newDepth);
    }

    /** {@return all the parameters} See {@code LogGp.free} for why the record is not its own key. */
    List<Object> key() {
        return List.of(separateNorm, threeDotAlpha, steps, basis, restart, depth);
    }

    private static void check(String what, int value, int most) {
        if (value < 1 || value > most) {
            throw new IllegalArgumentException(what + " must be from 1 to " + most + ", not " + value);
        }
    }
}
