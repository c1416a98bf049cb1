package org.pipekrylov.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Status;

/** A user's operator or preconditioner that is not a linear map. */
class NonlinearCodeTest {
    private static final int SIDE = 30;
    private static final SparseMatrix A = Generators.poisson2d(SIDE);
    private static final double[] B =
            DoubleStream.generate(() -> 1).limit(A.rows()).toArray();

    @ParameterizedTest
    @EnumSource(names = {"P_BICGSTAB", "P_BICGSAFE", "P_CG"})
    void aPipelinedMethodGivesUpSoonAndNamesThoseThatBearAnInnerSolve(Method method) {
        Result result = solve(Solver.builder(A).method(method).ownPreconditioner(innerCg(0.5)));
        assertThat(result.status()).isIn(Status.STAGNATION, Status.BREAKDOWN);
        assertThat(result.iterations()).isLessThan(500);
        assertThat(result.hint())
                .contains("preconditioner is not linear", "method(BICGSTAB) or method(CA_BICGSTAB) or method(CG)");
    }

    @Test
    void aFinerGridDoesNotHideTheDefect() {
        SparseMatrix a = Generators.poisson2d(70);
        try (Solver solver = Solver.builder(a)
                .ranks(2)
                .maxIterations(1)
                .ownPreconditioner(innerCg(0.1))
                .prepare()) {
            assertThat(solver.solve(DoubleStream.generate(() -> 1)
                                    .limit(a.rows())
                                    .toArray())
                            .hint())
                    .containsPattern("^The preconditioner is not linear.* share of \\d\\.\\de-0[12]");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"BICGSTAB", "CA_BICGSTAB", "CG"})
    void thoseDoBearIt(Method method) {
        Result result = Systems.solved(Solver.builder(A).ranks(2).method(method).ownPreconditioner(innerCg(0.1)), A, B);
        assertThat(result.iterations()).isLessThan(method == Method.CG ? 60 : 30);
        assertThat(result.warning()).isEmpty();
    }

    @Test
    void aTightInnerSolveServesAPipelinedMethod() {
        Systems.solved(Solver.builder(A).ranks(2).ownPreconditioner(innerCg(1e-4)), A, B);
    }

    @Test
    void singlePrecisionIsNotBlamed() {
        Result result = solve(Solver.builder(A)
                .maxIterations(3)
                .ownPreconditioner(block -> (x, y) -> Arrays.setAll(y, row -> (float) (x[row] / 3))));
        assertThat(result.hint()).startsWith("Raise maxIterations()");
    }

    @Test
    void aConstantTermInAnOperatorIsNamedWhetherOrNotTheSolveConverges() {
        Function<Block, LocalOperator> affine = Meshes.laplacian(SIDE).andThen(linear -> (x, y) -> {
            linear.apply(x, y);
            y[0] -= 1;
        });
        Result converged =
                solve(Solver.builder(B.length, affine).method(Method.GMRES).tolerance(0.5));
        assertThat(converged.converged()).isTrue();
        assertThat(converged.warning()).contains("operator is not linear", "into b");
        assertThat(solve(Solver.builder(B.length, affine).maxIterations(2)).hint())
                .contains("operator is not linear", "Raise maxIterations()");
    }

    /** In the solve's own units, where b is near 1, the constant term would seem small. */
    @Test
    void suchAnOperatorIsCheckedOnTheVerySolutionThatItsUserGets() {
        double[] b = DoubleStream.generate(() -> 1e-6).limit(50).toArray();
        try (Solver solver = Solver.builder(b.length, block -> (x, y) -> Arrays.setAll(y, row -> x[row] + 0.01))
                .tolerance(0.1)
                .prepare()) {
            Result result = solver.solve(b);
            assertThat(result.converged())
                    .isEqualTo(Arrays.stream(result.solution()).allMatch(x -> Math.abs(x + 0.01 - 1e-6) <= 1e-7));
        }
    }

    @Test
    void aSlightDefectIsNamedAfterTheUsualCause() {
        Result result = solve(Solver.builder(A)
                .maxIterations(3)
                .ownPreconditioner(block -> (x, y) -> Arrays.setAll(y, row -> x[row] + 1e-4 * Math.abs(x[row]))));
        assertThat(result.hint()).startsWith("Raise maxIterations()").contains("not linear");
    }

    /** Its residual stays above the first one for hundreds of iterations, while the error falls. */
    @Test
    void cgIsLeftToCrossALongPlateau() {
        SparseMatrix rod = rod(2000, 2);
        double[] b = DoubleStream.generate(() -> 1).limit(rod.rows()).toArray();
        Systems.solved(
                Solver.builder(rod).ranks(1).method(Method.CG).ownPreconditioner(inner(builder -> builder.method(
                                Method.GMRES)
                        .maxIterations(3))),
                rod,
                b);
    }

    @Test
    void theInnerSolveOfASingularSystemGetsOnlyWhatItCanSolve() {
        SparseMatrix rod = rod(200, 1);
        Function<Block, LocalOperator> demanding = innerCg(0.1).andThen(inner -> (x, y) -> {
            assertThat(Arrays.stream(x).sum()).isCloseTo(0, within(1e-9));
            inner.apply(x, y);
        });
        Systems.solved(
                Solver.builder(rod).ranks(1).method(Method.BICGSTAB).ownPreconditioner(demanding),
                rod,
                rod.multiply(Systems.vector(1, 200)));
    }

    /** Returns tridiag(-1, 2, -1), with another diagonal entry at both ends. */
    private static SparseMatrix rod(int rows, double ends) {
        int[] entries = IntStream.range(1, 3 * rows - 1).toArray();
        return SparseMatrix.fromTriplets(
                rows,
                rows,
                IntStream.of(entries).map(k -> k / 3).toArray(),
                IntStream.of(entries).map(k -> k / 3 + k % 3 - 1).toArray(),
                IntStream.of(entries)
                        .mapToDouble(k -> k % 3 != 1 ? -1 : k / 3 % (rows - 1) == 0 ? ends : 2)
                        .toArray());
    }

    private static Result solve(Solver.Builder builder) {
        try (Solver solver = builder.ranks(2).prepare()) {
            return solver.solve(B);
        }
    }

    /** Returns CG on a rank's own block, until its residual has fallen to some share. */
    private static Function<Block, LocalOperator> innerCg(double tolerance) {
        return inner(builder -> builder.method(Method.CG).tolerance(tolerance));
    }

    private static Function<Block, LocalOperator> inner(UnaryOperator<Solver.Builder> settings) {
        return block -> {
            SparseMatrix own = block.square();
            return (x, y) -> {
                try (Solver inner = settings.apply(Solver.builder(own).ranks(1)).prepare()) {
                    System.arraycopy(inner.solve(x).solution(), 0, y, 0, y.length);
                }
            };
        };
    }
}
