package org.pipekrylov.internal.solver.engine;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.auto.AutoSolve;
import org.pipekrylov.internal.solver.auto.Candidates;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.auto.Heritage;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.checked.RankSolver;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/** The solvers of one process's ranks: those that were named, or those that choose. */
sealed interface RankSolvers {
    /** Runs a step of the set-up on each rank, given its index in this process. */
    interface Ranks {
        <T> List<T> each(BiFunction<Rank, Integer, T> step);
    }

    /** A matrix whose rows the ranks have surveyed. */
    record Surveyed(Decomposition decomposition, MatrixProperties properties, List<RankSetup> ranks) {}

    /** Builds them. All processes call it together. */
    static RankSolvers of(Settings settings, Surveyed matrix, Ranks ranks) {
        Function<SetupContext, RankPreconditioner> builtIn =
                settings.preconditioner().kind().factory().forMatrix(matrix.decomposition);
        if (!settings.automatic()) {
            return new Named(
                    settings,
                    builtIn,
                    ranks.each((rank, index) -> new CheckedSolve(
                            rank,
                            matrix.ranks.get(index).build(matrix.properties, null, builtIn),
                            settings.method()::create)));
        }
        Candidates.Source source = new Candidates.Source(settings, matrix.decomposition, builtIn);
        return new Choosing(source, ranks.each((rank, index) -> {
            RankSetup setup = matrix.ranks.get(index);
            return AutoSolve.of(
                    source,
                    setup.build(matrix.properties, null, context -> RankPreconditioner.NONE),
                    setup.context(),
                    setup.statistics());
        }));
    }

    List<? extends RankSolver> solves();

    /** {@return those for new values on the same pattern} If that is refused, these are as they were. */
    RankSolvers updated(List<RankSetup> before, Surveyed after, Heritage heritage, Ranks ranks);

    /** Makes the next run do all that the first one did. */
    void forget(Ranks ranks);

    Choice choice();

    /** With a method and a preconditioner that the user has named. */
    record Named(Settings settings, Function<SetupContext, RankPreconditioner> builtIn, List<CheckedSolve> solves)
            implements RankSolvers {
        @Override
        public RankSolvers updated(List<RankSetup> before, Surveyed after, Heritage heritage, Ranks ranks) {
            List<LocalSystem> systems = ranks.each((rank, index) -> {
                RankPreconditioner old = before.get(index).preconditioner();
                return after.ranks.get(index).build(after.properties, before.get(index), context -> switch (heritage) {
                    case KEPT -> old;
                    case UPDATED -> old.updated(context, builtIn);
                    case NOTHING -> builtIn.apply(context);
                });
            });
            if (!after.ranks.get(0).keepsHalos()) {
                return new Named(
                        settings,
                        builtIn,
                        ranks.each((rank, index) ->
                                new CheckedSolve(rank, systems.get(index), settings.method()::create)));
            }
            for (int index = 0; index < solves.size(); index++) {
                solves.get(index).use(systems.get(index));
            }
            return this;
        }

        @Override
        public void forget(Ranks ranks) {
            solves.forEach(CheckedSolve::forget);
        }

        @Override
        public Choice choice() {
            return Choice.named(settings);
        }
    }

    /** With one or both left to {@code auto}. */
    record Choosing(Candidates.Source source, List<AutoSolve> solves) implements RankSolvers {
        @Override
        public RankSolvers updated(List<RankSetup> before, Surveyed after, Heritage heritage, Ranks ranks) {
            return new Choosing(source, ranks.each((rank, index) -> {
                RankSetup setup = after.ranks.get(index);
                LocalSystem system =
                        setup.build(after.properties, before.get(index), context -> RankPreconditioner.NONE);
                return solves.get(index).updated(source, system, setup.context(), setup.statistics(), heritage);
            }));
        }

        @Override
        public void forget(Ranks ranks) {
            if (solves.get(0).hasMovedOn()) {
                ranks.each((rank, index) -> {
                    solves.get(index).rewind();
                    return rank;
                });
            }
            solves.forEach(AutoSolve::forget);
        }

        @Override
        public Choice choice() {
            return solves.get(0).choice();
        }
    }
}
