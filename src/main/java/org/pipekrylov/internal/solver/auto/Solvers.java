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
    private record Key(LocalSystem system, MethodSettings method, RankPreconditioner preconditioner) {}

    private final Rank rank;
    private @Nullable Key key;
    private @Nullable CheckedSolve solver;

    Solvers(Rank rank) {
        this.rank = rank;
    }

    /** {@return a solver for vectors that hold only this rank's rows} */
    CheckedSolve of(LocalSystem system, MethodSettings method, RankPreconditioner preconditioner) {
        Key wanted = new Key(system, method, preconditioner);
        if (solver != null && wanted.equals(key)) {
            return solver;
        }
        LocalSystem.UserCode code = system.userCode();
        LocalSystem own = system.forOwnRows(
                preconditioner,
                new LocalSystem.UserCode(
                        code.operator(),
                        code.preconditioner(),
                        method.has(Algorithm.Trait.REPLACES),
                        method.has(Algorithm.Trait.SYMMETRIC)));
        if (solver != null
                && key != null
                && key.method.equals(method)
                && key.preconditioner.isIdentity() == preconditioner.isIdentity()
                && key.system.layout().equals(system.layout())) {
            solver.use(own);
        } else {
            solver = null;
            solver = new CheckedSolve(rank, own, method::create);
        }
        key = wanted;
        return solver;
    }

    /** Makes the next solve do all that the first one did. */
    void forget() {
        if (solver != null) {
            solver.forget();
        }
    }
}
