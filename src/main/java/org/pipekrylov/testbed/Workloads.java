package org.pipekrylov.testbed;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.SolverDraft;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.SparseMatrix;

/** Turns a user's builders and vectors into what the experiments run on, and checks that they can be compared. */
final class Workloads {
    private Workloads() {}

    static Processes processes(List<Solver.Builder> solvers) {
        if (solvers.isEmpty()) {
            throw new IllegalArgumentException("a comparison needs at least one solver");
        }
        return SolverDraft.of(solvers.get(0)).processes();
    }

    static Problem problem(Solver.Builder solver, double[] b, double @Nullable [] guess) {
        InputMatrix matrix = SolverDraft.of(solver).matrix();
        SystemChecks.checkVector("the right-hand side", b, matrix);
        if (guess != null) {
            SystemChecks.checkVector("the first guess", guess, matrix);
        }
        return new Problem(
                "a system of " + matrix.size() + " rows", matrix, b.clone(), guess == null ? null : guess.clone());
    }

    static Workload of(List<Solver.Builder> solvers, double[] b) {
        Processes processes = processes(solvers);
        Problem problem = problem(solvers.get(0), b, null);
        // All run on one partition, so none may choose its own.
        List<Settings> all = solvers.stream()
                .map(solver -> SolverDraft.of(solver).toMeasure())
                .map(given -> SolverDraft.completed(
                        given.with(given.ranks().with(given.ranks().partitioning())), problem.matrix()))
                .toList();
        Settings first = all.get(0);
        for (int each = 1; each < all.size(); each++) {
            Settings other = all.get(each);
            requireSame(
                    each,
                    "transport",
                    SolverDraft.of(solvers.get(each)).processes().equals(processes));
            requireSame(
                    each,
                    "block size, coordinates or near-null space",
                    !processes.any(!SolverDraft.of(solvers.get(each))
                            .discretisation()
                            .sameAs(SolverDraft.of(solvers.get(0)).discretisation())));
            requireSame(
                    each,
                    "matrix",
                    haveSameEntries(
                            SolverDraft.of(solvers.get(each)).matrix().stored(),
                            problem.matrix().stored()));
            requireSame(
                    each,
                    "tolerances, iteration limit, replacement and restarts",
                    other.stopping().equals(first.stopping()));

            requireSame(
                    each,
                    "partition",
                    other.ranks().partitioning() == first.ranks().partitioning());
        }
        return new Workload(problem, all);
    }

    /** {@return the rank count of all its solvers, for a comparison that names none} */
    static int rankCount(Workload workload) {
        int ranks = workload.solvers().get(0).rankCount();
        for (int each = 1; each < workload.solvers().size(); each++) {
            requireSame(each, "ranks", workload.solvers().get(each).rankCount() == ranks);
        }
        return ranks;
    }

    /** {@return one that continues a series} */
    static Workload like(Workload earlier, List<Solver.Builder> solvers, double[] b) {
        Workload next = of(solvers, b);
        if (!described(next).equals(described(earlier))) {
            throw new IllegalArgumentException("scaling needs the same solvers on every rank count, but has "
                    + described(earlier) + " and then " + described(next));
        }
        return next;
    }

    private static List<String> described(Workload workload) {
        return workload.solvers().stream().map(Settings::describe).toList();
    }

    private static void requireSame(int solver, String what, boolean same) {
        if (!same) {
            throw new IllegalArgumentException("solvers that are compared need the same " + what + ", but solver "
                    + solver + " differs from solver 0");
        }
    }

    private static boolean haveSameEntries(SparseMatrix a, SparseMatrix b) {
        return a.equals(b)
                || (a.rows() == b.rows()
                        && a.columns() == b.columns()
                        && IntStream.rangeClosed(0, a.rows()).allMatch(row -> a.rowStart(row) == b.rowStart(row))
                        && IntStream.range(0, a.entries())
                                .allMatch(entry ->
                                        a.column(entry) == b.column(entry) && a.value(entry) == b.value(entry)));
    }
}
