package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.pipekrylov.Systems.dense;
import static org.pipekrylov.Systems.solve;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** A hint blames the system only where there is evidence. */
class HintsTest {
    private static final int SIDE = 12;
    private static final SparseMatrix GRID = Generators.poisson2d(SIDE);
    private static final double[] B = Systems.vector(1, GRID.rows());

    @ParameterizedTest
    @ValueSource(doubles = {1e10, 1e12, 1e14})
    void identityRowsBesideStiffOnesAreAsGoodAsDoublesPermit(double stiffness) {
        SparseMatrix a = Meshes.changed(
                Meshes.cells(SIDE, (x, y) -> 1, 0, true),
                (row, column, value) -> row % SIDE % (SIDE - 1) > 0 ? stiffness * value : row == column ? 1 : 0);
        Result result = solve(
                Solver.builder(a).preconditioner(Preconditioner.AUTO).tolerance(1e-8),
                IntStream.range(0, a.rows())
                        .mapToDouble(row -> row % SIDE == 0 ? 1 : 0)
                        .toArray());
        assertThat(result.status()).isEqualTo(Status.STAGNATION);
        assertThat(result.hint())
                .startsWith("Rounding allows no smaller residual, and x is as good as doubles permit")
                .doesNotContain("no solution");
        assertThat(result.solution()[1]).isCloseTo(1 - 1.0 / (SIDE - 1), within(1e-14));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void soIsAnySolutionUnderAToleranceThatIsTooTight(Method method) {
        assertThat(solve(Solver.builder(GRID).method(method).tolerance(1e-20), B)
                        .hint())
                .contains("as good as doubles permit");
    }

    @Test
    void aHugeSolutionIsCalledGoodOnlyIfTheMatrixIsRegular() {
        assertThat(solve(Solver.builder(dense(0.1, 0.3, 0.7, 2.1 + 1e-12)).method(Method.P_BICGSTAB), new double[] {
                            1, 0.3
                        })
                        .hint())
                .contains("ill-conditioned. Unless it is singular, x is as good as doubles permit");
    }

    @Test
    void aNullSpaceThatLetsXGrowIsNamed() {
        SparseMatrix a = inclusion(1e4);
        double[] b = new double[a.rows()];
        b[12 * 24 + 12] = 1;
        b[11 * 24 + 10] = -1 + 1e-7;
        Solver.Builder builder = Solver.builder(a)
                .method(Method.CG)
                .preconditioner(Preconditioner.AMG)
                .ranks(1)
                .tolerance(1e-8);
        assertThat(solve(builder, b).hint()).contains("try constantNullSpace()");
        assertThat(solve(builder.constantNullSpace(), b).converged()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e9, 1e10, 1e11, 1e12})
    void roundingAfterARestartDoesNotMakeAMatrixIndefinite(double contrast) {
        IntPredicate held = cell -> cell < 24 || cell >= 23 * 24;
        SparseMatrix a = Meshes.changed(
                inclusion(contrast),
                (row, column, value) -> !held.test(row) && !held.test(column) ? value : row == column ? 1 : 0);
        double[] b = new double[a.rows()];
        Arrays.fill(b, 0, 2 * 24, 1);
        Solver.Builder builder = Solver.builder(a)
                .method(Method.P_CG)
                .preconditioner(Preconditioner.JACOBI)
                .ranks(1)
                .tolerance(1e-8);
        assertThat(solve(builder, b).hint()).isNotEmpty().doesNotContain("positive definite");
    }

    private static SparseMatrix inclusion(double contrast) {
        return Meshes.cells(24, (x, y) -> Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.2 ? contrast : 1, 0, true);
    }

    @Test
    void aBackwardErrorThatAloneFailsIsGiven() {
        SparseMatrix a = Systems.dense(1, 1e-10, 0, 0, 1, 0, 0, 0, 0, 0, 2, -1, 0, 0, -1, 2);
        try (Solver solver = Solver.builder(a).maxIterations(0).prepare()) {
            Result result = solver.solve(new double[] {1e-3, 0, 1e7, 1e7}, new double[] {0, 0, 1e7, 1e7});
            assertThat(result.scaledResidual()).isLessThan(1e-9);
            assertThat(result.hint()).contains("very different units", "of their own terms");
        }
    }

    @Test
    void aMethodThatMerelyFailsBlamesNothingElse() {
        int size = 40;
        int[] rows = IntStream.range(0, size).toArray();
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        SparseMatrix shift = SparseMatrix.fromTriplets(
                size,
                size,
                rows,
                IntStream.of(rows).map(row -> (row + 1) % size).toArray(),
                ones);
        double[] b = new double[size];
        b[0] = 1;
        assertThat(solve(Solver.builder(shift).method(Method.GMRES).restart(1000), b)
                        .converged())
                .isTrue();
        blamesOnlyTheMethod(solve(Solver.builder(shift).method(Method.GMRES), b));
    }

    @Test
    void norOnAChemicalPlant() throws IOException {
        SparseMatrix a = MatrixFiles.readMatrix(Fixtures.collection().resolve("more/west0479.mtx"));
        blamesOnlyTheMethod(
                solve(Solver.builder(a).method(Method.P_BICGSTAB), a.multiply(Systems.vector(1, a.rows()))));
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "ILUT", "AUTO"})
    void rowsWithTooFewColumnsAreNamed(Preconditioner pc) {
        SparseMatrix a =
                Meshes.changed(GRID, (row, column, value) -> (row == 40 || row == 42) && column != 41 ? 0 : value);
        assertThat(solve(Solver.builder(a).preconditioner(pc).ranks(2).maxIterations(50), B)
                        .hint())
                .startsWith("The matrix is structurally singular: rows 40 and 42 have their nonzero entries in only one"
                        + " column")
                .doesNotContain("maxIterations", "fill");
        assertThat(solve(Solver.builder(a).method(Method.P_BICGSTAB).maxIterations(2), a.multiply(B))
                        .hint())
                .endsWith("If yours has one, the limit of 2 iterations came before it.");
        assertThatThrownBy(Solver.builder(a).preconditioner(Preconditioner.JACOBI)::prepare)
                .hasMessageContaining("structurally singular: rows 40 and 42");
    }

    @Test
    void soIsAnEmptyColumn() {
        SparseMatrix a = Meshes.changed(GRID, (row, column, value) -> column == 70 ? 0 : value);
        assertThat(solve(Solver.builder(a).maxIterations(50), B).hint())
                .contains("rows 0, 1, 2, 3, 4 and 139 more", "only 143 columns", "no row is left for column 70");
    }

    @Test
    void anEmptyRowIsToBlameOnlyIfBIsNotZeroThere() {
        try (Solver solver =
                Solver.builder(GRID).method(Method.P_BICGSTAB).maxIterations(3).prepare()) {
            blamesOnlyTheMethod(solver.solve(B));
            SparseMatrix a = Meshes.changed(GRID, (row, column, value) -> row == 7 || row == 9 ? 0 : value);
            solver.update(a);
            double[] b = a.multiply(B);
            assertThat(solver.solve(b).hint())
                    .startsWith("Raise maxIterations()")
                    .endsWith("row 7 and 1 more are empty.");
            b[9] = 1;
            assertThat(solver.solve(b).hint())
                    .contains("row 9 is empty, and b is not zero there, so there is no solution.")
                    .endsWith("If that entry is only rounding, the limit of 3 iterations is the cause.");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CG", "P_CG", "P_CR"})
    void aUsersMapThatIsNotSymmetricIsNamed(Method method) {
        Solver.Builder builder = Solver.builder(GRID).method(method).ranks(2).maxIterations(10);
        assertThat(solve(builder.ownPreconditioner(tridiagonal(0.4, 0)), B).hint())
                .startsWith("The preconditioner is not symmetric, as " + method + " needs")
                .contains("If that is not the cause: ");
        blamesOnlyTheMethod(solve(builder.ownPreconditioner(tridiagonal(0.4, 0.4)), B));
        assertThat(solve(
                                Solver.builder(B.length, tridiagonal(0.5, 0.4))
                                        .method(method)
                                        .maxIterations(10),
                                B)
                        .hint())
                .startsWith("The operator is not symmetric");
        blamesOnlyTheMethod(solve(
                builder.method(Method.BICGSTAB)
                        .ownPreconditioner(tridiagonal(0.4, 0))
                        .maxIterations(3),
                B));
    }

    private static void blamesOnlyTheMethod(Result result) {
        assertThat(result.converged()).isFalse();
        assertThat(result.hint()).contains("try").doesNotContain("no solution", "singular", "Rounding", "symmetric");
    }

    private static Function<Block, LocalOperator> tridiagonal(double below, double above) {
        return block -> (x, y) -> Arrays.setAll(
                y, row -> x[row] + (row > 0 ? below * x[row - 1] : 0) + (row + 1 < y.length ? above * x[row + 1] : 0));
    }
}
