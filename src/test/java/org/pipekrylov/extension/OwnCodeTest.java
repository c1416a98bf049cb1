package org.pipekrylov.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Timing;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** A user's own operator and preconditioner. */
class OwnCodeTest {
    private static final SparseMatrix A = Generators.poisson2d(15);
    private static final double[] B = Systems.vector(1, A.rows());

    private static LocalOperator jacobi(Block block) {
        SparseMatrix own = block.square();
        return (x, y) -> Arrays.setAll(y, row -> x[row] / own.get(row, row));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "IBICGSTAB")
    void everyMethodSolvesWithNoMatrix(Method method) {
        for (int ranks : List.of(1, 4, 20)) {
            Systems.solved(
                    Solver.builder(B.length, Meshes.laplacian(15))
                            .method(method)
                            .ranks(ranks),
                    A,
                    B);
        }
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void aSimplerMatrixPreconditions(Preconditioner pc) {
        SparseMatrix simpler = Meshes.changed(A, (row, column, value) -> 1e6 * (row == column ? 4.1 : value));
        Result result = Systems.solved(
                Solver.builder(simpler)
                        .operator(Meshes.laplacian(15))
                        .preconditioner(pc)
                        .ranks(3),
                A,
                B);
        assertThat(result.iterations()).isLessThan(pc.compareTo(Preconditioner.ILU0) < 0 ? 50 : 22);
    }

    @Test
    void anOwnPreconditionerEqualsTheBuiltInOneAndIsMadeAgainOnAnUpdate() {
        SparseMatrix a = Meshes.changed(A, (row, column, value) -> row == column ? -4 << row % 3 : -value);
        AtomicInteger made = new AtomicInteger();
        Solver.Builder builder = Solver.builder(a).method(Method.CG).ranks(3);
        double[] builtIn = Systems.solved(builder.preconditioner(Preconditioner.JACOBI), a, B)
                .solution();
        try (Solver solver = builder.ownPreconditioner(block -> {
                    made.incrementAndGet();
                    return jacobi(block);
                })
                .prepare()) {
            assertThat(solver.solve(B).solution()).isEqualTo(builtIn);
            solver.updateKeepingPreconditioner(a);
            assertThat(made).hasValue(3);
            solver.update(A);
            assertThat(made).hasValue(6);
            assertThat(solver.solve(B).converged()).isTrue();
        }
    }

    @Test
    void scatteredEntriesAreReadAndARankMayHaveNoRows() {
        SparseMatrix a = Systems.random(2, 7, false);
        double[] b = Systems.vector(1, 7);
        Systems.solved(
                Solver.builder(7, block -> {
                            int first = block.first();
                            IntStream.range(a.rowStart(first), a.rowStart(first + block.rows()))
                                    .map(a::column)
                                    .forEach(column -> block.reads(column, column + 1));
                            return (x, y) -> Arrays.setAll(
                                    y, row -> IntStream.range(a.rowStart(first + row), a.rowStart(first + row + 1))
                                            .mapToDouble(entry -> a.value(entry) * x[block.indexOf(a.column(entry))])
                                            .sum());
                        })
                        .ranks(9),
                a,
                b);
    }

    @ParameterizedTest
    @CsvSource({"P_BICGSTAB, 1, 1e30", "CG, 3, 1e30", "BICGSTAB, 2, 1e12", "P_CG, 2, 1e20"})
    void penaltyRowsOfAnOperatorDoNotHideTheOthers(Method method, int ranks, double penalty) {
        double[] b = new double[100];
        Arrays.setAll(b, row -> row % 99 == 0 ? penalty : 1);
        SparseMatrix identity = SparseMatrix.fromTriplets(
                100,
                100,
                IntStream.range(0, 100).toArray(),
                IntStream.range(0, 100).toArray(),
                DoubleStream.generate(() -> 1).limit(100).toArray());
        for (Solver.Builder builder : List.of(
                Solver.builder(100, rod(penalty)), Solver.builder(identity).operator(rod(penalty)))) {
            try (Solver solver = builder.method(method).ranks(ranks).prepare()) {
                Result result = solver.solve(b);
                assertThat(result.converged()).isTrue();
                assertThat(result.warning()).isEmpty();
                assertThat(result.solution()[50]).isCloseTo(1226, withinPercentage(0.01));
                assertThat(solver.solve(b).solution()).isEqualTo(result.solution());
            }
        }
        try (Solver solver = Solver.builder(100, rod(penalty))
                .method(method)
                .maxIterations(2)
                .prepare()) {
            Result cutShort = solver.solve(b);
            assertThat(cutShort.scaledResidual()).isGreaterThan(0.1);
            assertThat(cutShort.converged()).isFalse();
            assertThat(cutShort.hint()).contains("hide the others");
        }
    }

    /** Returns tridiag(-1, 2, -1) on 100 rows, with another diagonal entry at both ends. */
    private static Function<Block, LocalOperator> rod(double penalty) {
        return block -> {
            int first = block.first();
            block.reads(first - 1, first + block.rows() + 1);
            int shift = block.indexOf(first);
            return (x, y) -> Arrays.setAll(y, i -> {
                int k = i + shift;
                return ((first + i) % 99 == 0 ? penalty : 2) * x[k]
                        - (k > 0 ? x[k - 1] : 0)
                        - (k + 1 < x.length ? x[k + 1] : 0);
            });
        };
    }

    @Test
    void bothHideReductionsAndShowInTheTimings() {
        Timing timing = Testbed.builder()
                .rankBandwidth(1e9)
                .reductionLatencyNanos(4000)
                .build()
                .solve(
                        Solver.builder(A)
                                .operator(Meshes.laplacian(15))
                                .ownPreconditioner(OwnCodeTest::jacobi)
                                .ranks(4),
                        B)
                .timings()
                .get(0);
        assertThat(timing.overlap().orElseThrow()).isGreaterThan(0.95);
        assertThat(timing.productNanos()).isPositive().isCloseTo(timing.preconditionerNanos(), withinPercentage(1));
    }

    @Test
    void whatNeedsMoreThanAnOperatorIsRefused() {
        Supplier<Solver.Builder> free = () -> Solver.builder(B.length, Meshes.laplacian(15));
        assertThatThrownBy(free.get().method(Method.IBICGSTAB)::prepare)
                .hasMessageContainingAll("transpose", "method(P_IBICGSTAB)");
        assertThatThrownBy(free.get().method(Method.CG).preconditioner(Preconditioner.AUTO)::prepare)
                .hasMessageContaining("needs a matrix");
        assertThatThrownBy(free.get().partition(Partitioning.GRAPH)::prepare).hasMessageContaining("partition(ROWS)");
        try (Solver solver = free.get().maxIterations(1).prepare()) {
            assertThat(solver.solve(B).hint()).contains("maxIterations()").doesNotContain("AUTO");
        }
    }
}
