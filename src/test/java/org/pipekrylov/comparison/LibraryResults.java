package org.pipekrylov.comparison;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Findings;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Timing;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/**
 * Prints a line for each of many solves, with a hash of the solution's bits and the virtual times. It uses only the
 * released API, so that {@code .ci/compare-results} can run it on an older build too.
 */
public final class LibraryResults {
    private static final int[] RANKS = {1, 2, 7};
    private static final int SIDE = 36;

    /** Jitter makes the times depend on the order in which the halos were made, too. */
    private static final Testbed TESTBED = Testbed.builder()
            .fabric("ib-qdr")
            .ranksPerNode(2)
            .jitterNanos(100)
            .rankBandwidth(5e9)
            .build();

    private LibraryResults() {}

    public static void main(String[] arguments) {
        for (int ranks : RANKS) {
            for (Preconditioner preconditioner : Preconditioner.values()) {
                for (Method method : Method.values()) {
                    solveWith(method, preconditioner, ranks);
                }
                solveHardSystems(preconditioner, ranks);
                update(preconditioner, ranks);
            }
            solveWithOwnCode(ranks);
        }
    }

    private static void solveWith(Method method, Preconditioner preconditioner, int ranks) {
        for (SparseMatrix a : Arrays.asList(Generators.poisson2d(SIDE), Generators.convdiff3d(10))) {
            print(
                    () -> measured(builder(a, preconditioner, ranks).method(method), a),
                    a.rows() + " rows",
                    method,
                    preconditioner,
                    ranks);
        }
    }

    /** These reach the reordering, the null space, the row scaling and the fallbacks of auto. */
    private static void solveHardSystems(Preconditioner preconditioner, int ranks) {
        SparseMatrix mesh = Meshes.triangles(SIDE);
        for (Partitioning partitioning : Partitioning.values()) {
            print(
                    () -> measured(builder(mesh, preconditioner, ranks).partition(partitioning), mesh),
                    partitioning,
                    preconditioner,
                    ranks);
        }
        SparseMatrix grid = Generators.poisson2d(SIDE);
        SparseMatrix closed = Meshes.cells(SIDE, (x, y) -> 1 + x, 0, true);
        Map<String, SparseMatrix> systems = new LinkedHashMap<>();
        systems.put("singular", closed);
        systems.put("convective", Meshes.cells(SIDE, (x, y) -> 1, 100, false));
        systems.put("indefinite", Generators.ptp2(SIDE));
        systems.put("large", Generators.poisson2d(100));
        systems.put("negative", Meshes.changed(grid, (row, column, value) -> -value));
        systems.put("no diagonal", Meshes.changed(grid, (row, column, value) -> row == column ? row % 3 : value));
        systems.put("unequal rows", Meshes.changed(grid, (row, column, value) -> value * (row % 9 == 0 ? 1e9 : 1)));
        systems.put("penalty", Meshes.changed(grid, (row, column, value) -> row + column == 0 ? 1e15 : value));
        for (Method method : Arrays.asList(Method.P_BICGSTAB, Method.IBICGSTAB, Method.P_CG)) {
            systems.forEach((name, a) -> print(
                    () -> solved(builder(a, preconditioner, ranks).method(method), a),
                    name,
                    method,
                    preconditioner,
                    ranks));
            print(
                    () -> measured(
                            builder(closed, preconditioner, ranks)
                                    .method(method)
                                    .constantNullSpace(),
                            closed),
                    "null space",
                    method,
                    preconditioner,
                    ranks);
        }
    }

    /** The first matrix has stored zeros, so the halos must grow when those become entries. */
    private static void update(Preconditioner preconditioner, int ranks) {
        SparseMatrix full = Generators.convdiff3d(10);
        SparseMatrix planes = Meshes.changed(full, (row, column, value) -> Math.abs(row - column) > 10 ? 0 : value);
        SparseMatrix shifted = Meshes.changed(full, (row, column, value) -> row == column ? 1.1 * value : value);
        double[] b = vector(1, full.rows());
        for (Method method : Arrays.asList(Method.P_BICGSTAB, Method.IBICGSTAB)) {
            for (boolean keepFirst : new boolean[] {true, false}) {
                try (Solver solver =
                        builder(planes, preconditioner, ranks).method(method).prepare()) {
                    boolean keep = keepFirst;
                    for (SparseMatrix next : Arrays.asList(full, shifted, planes, full)) {
                        if (keep) {
                            solver.updateKeepingPreconditioner(next);
                        } else {
                            solver.update(next);
                        }
                        print(() -> described(solver.solve(b)), "update", keep, method, preconditioner, ranks);
                        keep = !keep;
                    }
                }
            }
        }
    }

    private static void solveWithOwnCode(int ranks) {
        SparseMatrix a = Generators.poisson2d(SIDE);
        for (Preconditioner preconditioner : Preconditioner.values()) {
            print(
                    () -> measured(builder(a, preconditioner, ranks).operator(Meshes.laplacian(SIDE)), a),
                    "own operator",
                    preconditioner,
                    ranks);
        }
        print(
                () -> solved(
                        builder(a, Preconditioner.NONE, ranks)
                                .relativeToFirstResidual()
                                .absoluteTolerance(1e-5)
                                .ownPreconditioner(block -> (x, y) -> Arrays.setAll(y, i -> Math.cbrt(x[i]))),
                        a),
                "own preconditioner",
                ranks);
    }

    private static Solver.Builder builder(SparseMatrix a, Preconditioner preconditioner, int ranks) {
        return Solver.builder(a)
                .preconditioner(preconditioner)
                .ranks(ranks)
                .tolerance(1e-8)
                .maxIterations(600);
    }

    private static String measured(Solver.Builder solver, SparseMatrix a) {
        Findings found = TESTBED.solve(solver, vector(1, a.rows()));
        Timing timing = found.timings().get(0);
        return Arrays.asList(
                        Arrays.hashCode(found.solution()),
                        timing.status(),
                        timing.iterations(),
                        timing.relativeResidual(),
                        timing.solveNanos(),
                        timing.iterationNanos(),
                        timing.exposedNanos(),
                        timing.preconditionerNanos(),
                        timing.overlap(),
                        found.warnings())
                .toString();
    }

    /** Solves for a right-hand side that has a solution, and then from a first guess for one that may have none. */
    private static String solved(Solver.Builder builder, SparseMatrix a) {
        try (Solver solver = builder.prepare()) {
            return described(solver.solve(a.multiply(vector(1, a.rows())))) + " "
                    + described(solver.solve(vector(2, a.rows()), vector(3, a.rows())));
        }
    }

    private static String described(Result result) {
        return Arrays.asList(
                        Arrays.hashCode(result.solution()),
                        result,
                        result.relativeResidual(),
                        result.scaledResidual(),
                        result.preconditioner(),
                        result.preconditionerReason())
                .toString();
    }

    private static double[] vector(int seed, int size) {
        return new SplittableRandom(seed).doubles(size, -1, 1).toArray();
    }

    private static void print(Supplier<String> result, Object... title) {
        try {
            System.out.println(Arrays.toString(title) + " " + result.get());
        } catch (IllegalArgumentException refused) {
            System.out.println(Arrays.toString(title) + " refused: " + refused.getMessage());
        }
    }
}
