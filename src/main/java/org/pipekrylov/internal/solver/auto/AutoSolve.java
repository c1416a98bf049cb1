package org.pipekrylov.internal.solver.auto;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.checked.CheckedSolve;
import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.checked.RankSolver;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.transform.RowScaling;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/** One rank's part in the solves for which the method or the preconditioner is chosen. */
public final class AutoSolve implements RankSolver {
    private final Rank rank;
    private final LocalSystem system;
    private final SetupContext context;
    private final Candidates list;
    private final Solvers solvers;

    private Search search;
    private @Nullable Fields fields;
    private double contrast;

    /** Whether the user's preconditioner varies, once a solve has shown that. */
    private @Nullable Boolean varies;

    /** That of the last solve, if it has sought right digits. */
    private double residualReached = Double.NaN;

    private AutoSolve(
            Candidates.Source source,
            LocalSystem system,
            SetupContext context,
            RowStatistics statistics,
            Solvers solvers) {
        this.system = system;
        this.context = context;
        this.solvers = solvers;
        rank = context.rank();
        list = new Candidates(source, system, context, statistics);
        search = new Search(rank, list, system, solvers);
    }

    /** {@return one with its first candidate built} It takes a system with no preconditioner but the user's own. */
    public static AutoSolve of(
            Candidates.Source source, LocalSystem system, SetupContext context, RowStatistics statistics) {
        AutoSolve solve = new AutoSolve(source, system, context, statistics, new Solvers(context.rank()));
        solve.search.start();
        solve.search.solver();
        return solve;
    }

    /** {@return one for new values on the same pattern} This one stays whole. */
    public AutoSolve updated(
            Candidates.Source source, LocalSystem next, SetupContext now, RowStatistics statistics, Heritage heritage) {
        AutoSolve solve = new AutoSolve(source, next, now, statistics, solvers);
        solve.search.succeed(search, list.settings.preconditioner().own() != null ? Heritage.NOTHING : heritage);
        return solve;
    }

    /** {@return whether only a {@link #rewind} makes the next solve do all that the first one did} */
    public boolean hasMovedOn() {
        return !search.untouched();
    }

    /** Starts again from the first candidate. All ranks do so together. */
    public void rewind() {
        search = new Search(rank, list, system, solvers);
        search.start();
    }

    /** Forgets the solves, after a rewind if that is needed. Any thread may call it between solves. */
    public void forget() {
        search.forget();
        solvers.forget();
        varies = null;
    }

    @Override
    public Optional<SolveResult> solve(
            CheckedSolve.Vectors vectors, StoppingSettings stopping, IterationObserver observer) {
        double[] b = ownRows(vectors.b());
        double[] guess = vectors.guess() == null ? null : ownRows(vectors.guess());
        if (rank.any(!isFinite(b) || (guess != null && !isFinite(guess)))) {
            return Optional.empty();
        }
        search.solveBegins();
        if (varies == null
                && list.settings.method().automatic()
                && system.userCode().preconditioner()) {
            SolveResult probed = search.once(b, null, stopping.withIterations(0), IterationObserver.NOBODY);
            // A b that needs no solve shows nothing.
            if (!probed.converged()) {
                varies = probed.diagnosis().nonlinearity().preconditioner() > 0;
                if (varies) {
                    search.restrictTo(Candidates.flexible());
                }
            }
        }
        // A run that is timed, or may not restart, stays with the present candidate.
        SolveResult result = stopping.mode() == StoppingSettings.Mode.SOLVE
                ? searched(b, guess, stopping, new Tally(observer, stopping.iterations()))
                : search.once(b, guess, stopping, observer);
        system.places().scatter(result.solution(), 0, vectors.solution());
        rank.lap(Phase.UPKEEP);
        return Optional.of(result.withSolution(vectors.solution()));
    }

    /** {@return what it has come to} */
    public Choice choice() {
        Settings given = list.settings;
        PreconditionerSettings preconditioner = search.current().recipe.preconditioner();
        Settings used = given.with(search.method()).with(preconditioner).with(AutoSettings.DEFAULT);
        String options = options(used);
        String left = search.logbook.toString();
        boolean chosen = given.preconditioner().automatic();
        return new Choice(
                used,
                given.method().automatic()
                        ? (list.reasonFor(search.method(), Objects.equals(varies, true)) + " " + (chosen ? "" : left))
                                .strip()
                        : "",
                chosen ? ("It is " + preconditioner + ". " + list.description + " " + left).strip() : "",
                options);
    }

    private SolveResult searched(double[] b, double @Nullable [] guess, StoppingSettings stopping, Tally tally) {
        if (list.settings.auto().goal() == AutoSettings.Goal.RESIDUAL) {
            return tally.counted(search.solve(Equation.given(b, guess, stopping), tally));
        } else if (fields == null) {
            fields = new Fields(rank, context.matrix());
            contrast = system.userCode().operator()
                    ? RowScaling.spread(rank, system)
                    : Contrast.of(rank, context.matrix());
        }
        SolveResult result = new IterativeRefinement(search, tally, fields, stopping, b, contrast).solve(guess);
        residualReached = result.converged() ? result.relativeResidual() : Double.NaN;
        return tally.counted(result);
    }

    private String options(Settings used) {
        StringBuilder options = new StringBuilder();
        used.method().builtIn().ifPresent(method -> options.append(" {--method " + method + "}"));
        if (used.preconditioner().own() == null) {
            options.append(" {--pc " + used.preconditioner() + "}");
        }
        for (Option<?> option : used.preconditioner().options().changed()) {
            options.append(
                    " {" + option.flag() + " " + used.preconditioner().options().get(option) + "}");
        }
        options.append(" {--partition " + used.ranks().partitioning() + "}");
        if (residualReached > 0) {
            // Rounded up, and no tighter than rounding lets another run get.
            int exponent = (int) Math.ceil(Math.log10(Math.max(residualReached, 1e-12)));
            options.append(" {--rtol 1e" + Math.min(-1, exponent) + "}");
        }
        return options.toString().strip();
    }

    private double[] ownRows(double[] whole) {
        double[] own = ArrayPool.doubles(system.layout().rows());
        system.places().gather(whole, own, 0);
        return own;
    }

    private static boolean isFinite(double[] vector) {
        for (double value : vector) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
