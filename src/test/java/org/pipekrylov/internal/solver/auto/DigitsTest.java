package org.pipekrylov.internal.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Saddles;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** With no tolerance a solve has four right digits, or says that it has not. */
class DigitsTest {
    private static double error(double[] x, double[] right, int from, int to) {
        return Math.sqrt(IntStream.range(from, to)
                        .mapToDouble(i -> Math.pow(x[i] - right[i], 2))
                        .sum()
                / IntStream.range(from, to)
                        .mapToDouble(i -> right[i] * right[i])
                        .sum());
    }

    /** Whole numbers, so that with a matrix of such numbers b is exact. */
    private static double[] whole(int size) {
        return new SplittableRandom(1).ints(size, -1000, 1000).asDoubleStream().toArray();
    }

    private static void check(Solver.Builder builder, SparseMatrix a, double[] x) {
        Result result = Systems.solve(builder, a.multiply(x));
        double error = error(result.solution(), x, 0, x.length);
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(error).isLessThanOrEqualTo(1e-4);
        assertThat(result.errorEstimate().orElseThrow()).isBetween(error / 10 - 1e-15, 10 * error + 1e-15);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "NONE", "JACOBI", "AMG"})
    void theEstimateIsTheError(Preconditioner pc) {
        for (SparseMatrix a : List.of(Generators.poisson2d(90), Generators.poisson3d(20), Generators.poisson2d(3))) {
            check(Solver.builder(a).method(Method.AUTO).preconditioner(pc).ranks(3), a, whole(a.rows()));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e4, 1e8, 1e10})
    void aPenaltyHidesNoError(double penalty) {
        for (SparseMatrix plain : List.of(Generators.poisson2d(2), Generators.poisson3d(24))) {
            SparseMatrix a = Saddles.tied(plain, 1 + plain.rows() / 50, penalty);
            double[] x = whole(a.rows());
            check(Solver.builder(a).ranks(2), a, x);
        }
    }

    /** The residual shows the inclusion's common error only as much as the soft material resists it. */
    @ParameterizedTest
    @ValueSource(doubles = {1e10, 1e13})
    void norDoesAStiffInclusionWhateverTheLimit(double stiffness) {
        int side = 18;
        IntPredicate inside = row ->
                IntStream.of(row % side, row / side % side, row / side / side).allMatch(at -> at > 4 && at < 13);
        SparseMatrix plain = Generators.poisson3d(side);
        Meshes mesh = new Meshes();
        for (int row = 0; row < plain.rows(); row++) {
            for (int entry = plain.rowStart(row); entry < plain.rowStart(row + 1); entry++) {
                int column = plain.column(entry);
                double tie = inside.test(row) && inside.test(column) && row != column ? stiffness : 0;
                mesh.add(row, column, plain.value(entry) - tie);
                mesh.add(row, row, tie);
            }
        }
        SparseMatrix a = mesh.matrix(plain.rows());
        double[] x = IntStream.range(0, a.rows())
                .mapToDouble(row -> row * 7919 % 11 - (inside.test(row) ? 0 : 5))
                .toArray();
        for (int limit : new int[] {60, 100, 200, 10_000}) {
            Result result = Systems.solve(Solver.builder(a).ranks(2).maxIterations(limit), a.multiply(x));
            if (limit == 10_000 || result.converged()) {
                assertThat(result.converged()).isTrue();
                assertThat(error(result.solution(), x, 0, x.length))
                        .isLessThan(Math.min(1e-4, 100 * result.errorEstimate().orElseThrow()));
            }
        }
    }

    /** One side of the membrane floats, and the cut between two ranks may lie in it or beside it. */
    @ParameterizedTest
    @ValueSource(ints = {5, 8})
    void norDoesAMembrane(int plane) {
        int side = 16;
        int cut = plane * side * side;
        SparseMatrix grid = Generators.poisson3d(side);
        Meshes mesh = new Meshes();
        for (int row = 0; row < grid.rows(); row++) {
            mesh.add(row, row, row < side * side ? 1 : 0);
            for (int entry = grid.rowStart(row); entry < grid.rowStart(row + 1); entry++) {
                int column = grid.column(entry);
                double tie = row == column ? 0 : (row < cut) == (column < cut) ? 1 : 0x1p-30;
                mesh.add(row, row, tie);
                mesh.add(row, column, -tie);
            }
        }
        SparseMatrix a = mesh.matrix(grid.rows());
        double[] x = IntStream.range(0, a.rows())
                .mapToDouble(row -> row * 7919 % 11 - (row < cut ? 5 : 0))
                .toArray();
        Result result = Systems.solve(Solver.builder(a).ranks(2), a.multiply(x));
        assertThat(result.converged()).isTrue();
        assertThat(error(result.solution(), x, 0, x.length)).isLessThan(1e-4);
    }

    @Test
    void aResidualThatOneIterationMakesTinyDoesNotEndTheSearch() {
        SparseMatrix plain = Generators.poisson3d(16);
        Meshes mesh = new Meshes();
        for (int row = 0; row < plain.rows(); row++) {
            mesh.add(row, row, 1e12);
            mesh.add(row, row ^ 1, -1e12);
            for (int entry = plain.rowStart(row); entry < plain.rowStart(row + 1); entry++) {
                mesh.add(row, plain.column(entry), plain.value(entry));
            }
        }
        SparseMatrix a = mesh.matrix(plain.rows());
        double[] x = whole(a.rows());
        Result result = Systems.solve(Solver.builder(a).ranks(2), a.multiply(x));
        assertThat(result.converged()).isTrue();
        assertThat(error(result.solution(), x, 0, x.length)).isLessThan(1e-4);
    }

    @Test
    void theFactorsOfASimplerMatrixSayNothingOfAnOperator() {
        SparseMatrix floating = Meshes.cells(12, (x, y) -> 1, 0, true);
        SparseMatrix simpler = Meshes.changed(floating, (row, column, value) -> row < 2 || column < 2 ? 0 : value);
        check(
                Solver.builder(simpler)
                        .operator(Meshes.laplacian(12))
                        .method(Method.AUTO)
                        .preconditioner(Preconditioner.LU),
                Generators.poisson2d(12),
                whole(144));
    }

    @Test
    void aUselessFirstGuessIsDropped() {
        SparseMatrix a = Generators.poisson2d(12);
        try (Solver solver = Solver.builder(a).prepare()) {
            double[] guess =
                    Arrays.stream(whole(a.rows())).map(value -> 1e200 * value).toArray();
            assertThat(solver.solve(whole(a.rows()), guess).converged()).isTrue();
        }
    }

    @Test
    void aNamedToleranceIsOnlyThat() {
        SparseMatrix a = Generators.poisson3d(20);
        Result result = Systems.solve(Solver.builder(a).tolerance(1e-2), Systems.vector(1, a.rows()));
        assertThat(result.relativeResidual()).isBetween(1e-3, 1e-2);
        assertThat(result.errorEstimate()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "NONE"})
    void aSmallFieldGetsItsOwnDigits(Preconditioner pc) {
        SparseMatrix a = Saddles.darcy(8, 1);
        int fluxes = 2 * 8 * 9;
        double[] x = Systems.vector(1, a.rows());
        IntStream.range(0, fluxes).forEach(i -> x[i] *= 1e-8);
        Result result = Systems.solve(Solver.builder(a).method(Method.AUTO).preconditioner(pc), a.multiply(x));
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(error(result.solution(), x, 0, fluxes)).isLessThanOrEqualTo(1e-4);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "NONE"})
    void aFieldOfZerosNeedsNone(Preconditioner pc) {
        SparseMatrix a = Saddles.darcy(8, 1);
        double[] x = whole(a.rows());
        Arrays.fill(x, 0, 2 * 8 * 9, 0);
        Result result = Systems.solve(Solver.builder(a).method(Method.AUTO).preconditioner(pc), a.multiply(x));
        assertThat(result.converged()).as("%s", result).isTrue();
        assertThat(result.warning()).isEmpty();
        assertThat(result.solution()).containsExactly(x, within(1e-6));
    }

    @Test
    void hilbertsMatrixIsSolvedOrDeclaredTooIllConditioned() {
        List<Integer> declared = new ArrayList<>();
        for (int size = 2; size <= 20; size++) {

            int n = size;
            SparseMatrix a = Systems.dense(IntStream.range(0, n * n)
                    .mapToDouble(k -> 1.0 / (k / n + k % n + 1))
                    .toArray());
            double[] ones = DoubleStream.generate(() -> 1).limit(n).toArray();
            Result result = Systems.solve(Solver.builder(a), a.multiply(ones));
            if ((result.hint() + result.warning()).contains("ill-conditioned")) {
                declared.add(size);
            } else {
                assertThat(error(result.solution(), ones, 0, n))
                        .as("size %d: %s", size, result)
                        .isLessThanOrEqualTo(1e-4);
            }
        }
        assertThat(declared).contains(20).allMatch(size -> size > 8);
    }

    @Test
    void aSingularSystemIsSolvedIfItHasASolution() {
        SparseMatrix pieces = HardCases.copies(Meshes.cells(12, (x, y) -> 1 + x, 0.5, true), 3);
        double[] b = pieces.multiply(Systems.vector(1, pieces.rows()));
        Result result = Systems.solve(Solver.builder(pieces), b);
        assertThat(result.converged()).isTrue();
        assertThat(Systems.relativeResidual(pieces, b, result.solution())).isLessThan(1e-10);
        assertThat(result.warning()).contains("singular");

        b[0] += 1;
        assertThat(Systems.solve(Solver.builder(pieces), b).converged()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 200})
    void constantsAloneNeedNoWarning(int side) {
        SparseMatrix a = Meshes.cells(side, (x, y) -> 1, 0, true);
        double[] b = a.multiply(whole(a.rows()));
        Result result = Systems.solve(Solver.builder(a).ranks(2), b);
        assertThat(result.converged()).isTrue();
        assertThat(result.warning()).isEmpty();
        b[0] += 1e3;
        assertThat(Systems.solve(Solver.builder(a).ranks(2), b).hint()).contains("no solution");
    }

    @Test
    void aLimitThatComesBeforeTheMeasurementIsNoConvergence() {
        SparseMatrix a = Generators.poisson3d(12);
        double[] b = Systems.vector(1, a.rows());
        int enough = Systems.solve(Solver.builder(a).method(Method.CG), b).iterations() + 2;
        Result result = Systems.solve(
                Solver.builder(a)
                        .method(Method.AUTO)
                        .preconditioner(Preconditioner.NONE)
                        .maxIterations(enough),
                b);
        assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(result.relativeResidual()).isLessThan(1e-6);
        assertThat(result.hint()).contains("may not have four right digits", "maxIterations()");
    }

    @Test
    @Tag("long")
    void theCollectionsAreSolved() throws IOException {
        List<Path> files = new ArrayList<>(List.of(Fixtures.collection().resolve("more/west0479.mtx")));
        files.addAll(Fixtures.filesIn(Fixtures.collection().resolve("hard")));
        files.addAll(Fixtures.filesIn(Fixtures.collection().resolve("paper")));
        assertThat(files).hasSize(24);
        for (Path file : files) {
            SparseMatrix a = MatrixFiles.readMatrix(file);
            double[] x = Systems.vector(1, a.rows());
            Result result = Systems.solve(Solver.builder(a).ranks(2), a.multiply(x));
            assertThat(result.converged()).as("%s: %s", file, result).isTrue();
            if (result.warning().isEmpty()) {
                assertThat(error(result.solution(), x, 0, x.length))
                        .as("%s", file)
                        .isLessThanOrEqualTo(1e-4);
            }
        }
    }
}
