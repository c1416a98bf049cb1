package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.function.Function;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.value.Preconditioner;

/** A preconditioner that {@code auto} may take, with what its sentences call it. */
record Candidate(Preconditioner kind, String title, Cost cost, Function<SetupContext, RankPreconditioner> build) {
    Candidate(Preconditioner kind, Cost cost, Function<SetupContext, RankPreconditioner> build) {
        this(kind, kind.toString(), cost, build);
    }
}
