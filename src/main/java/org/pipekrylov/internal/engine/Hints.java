package org.pipekrylov.internal.engine;

import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.solve.Ending;
import org.pipekrylov.internal.solve.Goal;
import org.pipekrylov.internal.solve.Outcome;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/** What to try after a solve that did not converge. */
public final class Hints {
    /** A solve that stagnates below this has met rounding error, not a missing solution. */
    private static final double NEAR_ROUNDING = 1e-7;

    private Hints() {}

    /** {@return one sentence, or an empty string after a solve that converged} */
    public static String of(Outcome outcome, Setup setup, Goal goal) {
        String remedy = remedy(setup, goal);
        return switch (outcome.status()) {
            case CONVERGED -> "";
            case CANCELLED -> "The solve was cancelled; pass its solution as the first guess to carry on.";
            case ITERATION_LIMIT -> "Raise the iteration limit from " + goal.iterations() + ", or try " + remedy + ".";
            case STAGNATION ->
                outcome.ending() == Ending.TARGET && outcome.relativeResidual() < NEAR_ROUNDING
                        ? "Rounding error keeps the residual of this system from falling further; loosen the tolerance."
                        : "The residual has stopped falling, so the system may have no solution; try " + remedy + ".";
            case BREAKDOWN ->
                outcome.ending() == Ending.INDEFINITE
                        ? indefinite(setup)
                        : "The method broke down after every restart, so the matrix may be singular, or too"
                                + " ill-conditioned for it; try " + remedy + ".";
            case DIVERGENCE ->
                "The residual grew without bound, or the solution is too large for a double; try " + remedy + ".";
        };
    }

    private static String indefinite(Setup setup) {
        String needs = setup.method() + " needs a positive definite ";
        if (!setup.spec().has(Algorithm.Trait.DEFINITE)) {
            return needs + "preconditioner, and this one is not; try auto, none, or gmres.";
        } else if (setup.preconditioner() == Preconditioner.NONE) {
            return needs + "matrix, and this one is not; try p-cr, p-bicgstab or gmres.";
        }
        return needs + "matrix and preconditioner, and one of them is not; try auto, a diagonal shift or p-bicgstab.";
    }

    private static String remedy(Setup setup, Goal goal) {
        if (setup.spec().has(Algorithm.Trait.REPLACES) && !goal.replacement().equals(Replacement.AUTO)) {
            return "automatic replacement";
        }
        return setup.preconditioner() == Preconditioner.AUTO
                ? "another method, such as gmres"
                : "the auto preconditioner";
    }
}
