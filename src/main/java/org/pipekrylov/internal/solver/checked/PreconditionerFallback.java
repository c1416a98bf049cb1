package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.workspace.RankVector;

/** Lets a solve go on with the automatic preconditioner's next choice, from an iterate that can lead somewhere. */
final class PreconditionerFallback {
    /** An iterate whose rounding is below this share of b is of a usual size, however tight the tolerance. */
    private static final double HARMLESS = 1e-10;

    private final CheckedSolve.Parts parts;
    private final Iterates iterates;

    /** The best of the iterates that were too large to go on from. */
    private @Nullable RankVector setAside;

    private Norms setAsideNorms = Norms.WORST;

    PreconditionerFallback(CheckedSolve.Parts parts) {
        this.parts = parts;
        this.iterates = parts.iterates();
    }

    /** Asks for another preconditioner after a cycle, and returns whether there was one. */
    boolean change(StopReason latest, int iterations) {
        String cause =
                switch (latest.status()) {
                    case BREAKDOWN -> "broke down";
                    case DIVERGENCE -> "diverged";
                    default -> "stalled";
                };
        if (!parts.prepared().preconditioner().fallBack(cause + " at iteration " + iterations)) {
            return false;
        }
        parts.space().forget();
        return true;
    }

    /**
     * Starts from zero if the best iterate is so large that rounding it alone would miss a target, as after a pivot
     * that should have vanished. Otherwise it starts from that iterate. Returns the size of the residual.
     */
    double start(double target) {
        double harmless = Math.max(target, HARMLESS * iterates.rightHandNorms().plain());
        // Where small rows count, a right solution may be that large.
        if (iterates.weighsScaledNorm()
                || Math.ulp(iterates.norms(iterates.best).plain()) <= harmless) {
            return iterates.startFromBest();
        }
        if (iterates.bestNorms().plain() < setAsideNorms.plain()) {
            setAside = setAside != null ? setAside : parts.space().temporary("set aside");
            parts.space().copy(iterates.best, setAside);
            setAsideNorms = iterates.bestNorms();
        }
        iterates.forgetBest();
        return iterates.startFromZero();
    }

    /** Makes an iterate that was too large the best again, if none since has been better. */
    void finish() {
        if (setAside != null) {
            iterates.keepIfBest(setAside, setAsideNorms);
        }
    }
}
