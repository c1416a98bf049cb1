package org.pipekrylov.internal.solver.auto;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/** Holds the vectors of one method at a time, for whichever candidate has its turn. They outlive an update. */
final class Solvers {
    private final Rank rank;
    private @Nullable CheckedSolve solver;
    private @Nullable Algorithm algorithm;

    Solvers(Rank rank) {
        this.rank = rank;
    }

    /** {@return a solver for vectors that hold only this rank's rows} */
    CheckedSolve of(LocalSystem system, MethodSettings method, RankPreconditioner preconditioner) {
        LocalSystem.UserCode code = system.userCode();
        LocalSystem own = system.forOwnRows(
                preconditioner,
                new LocalSystem.UserCode(
                        code.operator(),
                        code.preconditioner(),
                        method.has(Algorithm.Trait.REPLACES),
                        method.has(Algorithm.Trait.SYMMETRIC)));
        if (solver == null || !method.algorithm().equals(algorithm) || !fits(solver.system(), own)) {
            // The old vectors may be collected while the new ones are made.
            solver = null;
            solver = new CheckedSolve(rank, own, method::create);
            algorithm = method.algorithm();
        } else if (!solver.system().operator().equals(own.operator())
                || !solver.system().preconditioner().equals(preconditioner)) {
            solver.use(own);
        }
        return solver;
    }

    /** Makes the next solve do all that the first one did. */
    void forget() {
        if (solver != null) {
            solver.forget();
        }
    }

    private static boolean fits(LocalSystem one, LocalSystem other) {
        return one.layout().ghosts() == other.layout().ghosts()
                && one.preconditioner().isIdentity() == other.preconditioner().isIdentity();
    }
}
