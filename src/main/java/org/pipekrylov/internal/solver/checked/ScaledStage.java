package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.transform.RowScaling;

/** The part of a solve that goes on with the rows scaled, from an iterate that has been stored as the solution. */
final class ScaledStage {
    private ScaledStage() {}

    /** Large rows may hide the others in a residual that is small, or have kept the method from making it so. */
    static boolean mayHelp(CheckedSolve.Parts parts, StoppingCriterion criterion) {
        Norms residual = parts.iterates().bestNorms();
        return criterion.isReachedBy(residual.plain())
                ? criterion.hidesRows(residual)
                : RowScaling.spread(parts.rank(), parts.prepared()) > StoppingCriterion.SLACK;
    }

    /** {@return the norms of the residual of the solution that is stored afterwards} */
    static Norms run(CheckedSolve.Parts parts, RestartLoop loop, StoppingCriterion criterion) {
        Iterates iterates = parts.iterates();
        Norms before = iterates.bestNorms();
        RowScaling scaling = new RowScaling(parts.rank(), parts.prepared(), iterates.system());
        iterates.use(scaling);
        iterates.weighScaledNorm(criterion.reference());
        loop.converge(iterates.startFromBest(), criterion.scaledTarget() / scaling.leverage());
        parts.space().use(parts.prepared());
        if (!criterion.isMetBy(iterates.bestNorms())) {
            if (criterion.isMetBy(before)) {
                return before;
            }
            // By all its norms together, the first guess may be better than all that came of it.
            iterates.startFromGuess();
        }
        return iterates.storeBest();
    }
}
