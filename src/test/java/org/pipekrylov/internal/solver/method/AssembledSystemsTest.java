package org.pipekrylov.internal.solver.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.pipekrylov.Systems.solve;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** Systems as finite element codes assemble them, for every method that can take them. */
@Tag("long")
class AssembledSystemsTest {
    private static final int SIDE = 20;

    static Stream<Method> general() {
        return HardCasesTest.general();
    }

    static Stream<Method> symmetric() {
        return Arrays.stream(Method.values())
                .filter(method -> Algorithm.of(method).has(Algorithm.Trait.SYMMETRIC));
    }

    private static SparseMatrix neumann(int side) {
        return Meshes.cells(side, (x, y) -> 1, 0, true);
    }

    private static double[] wave(int size, double factor) {
        return IntStream.rangeClosed(1, size)
                .mapToDouble(i -> factor * Math.sin((double) i * i))
                .toArray();
    }

    /** The value that a row is held at, or 0. */
    private static int held(int row) {
        return row % SIDE == 0 ? 1 : row % SIDE == SIDE - 1 ? 2 : 0;
    }

    /** Each line of the grid has the same parabola, which peaks at 2.08947. */
    private static void givesTheParabola(Method method, SparseMatrix a, double[] b) {
        double[] exact = IntStream.range(0, b.length)
                .map(row -> row % SIDE)
                .mapToDouble(i -> 1 + i / 19.0 + 0.005 * i * (19 - i))
                .toArray();
        for (Preconditioner pc : Preconditioner.values()) {
            Result result =
                    solve(Solver.builder(a).method(method).preconditioner(pc).ranks(1 + pc.ordinal() % 3), b);
            assertThat(result.status()).as("%s", pc).isEqualTo(Status.CONVERGED);
            assertThat(result.warning()).as("%s", pc).isEmpty();
            assertThat(Systems.relativeResidual(a, b, result.solution())).isLessThanOrEqualTo(1e-6);
            assertThat(result.solution()).as("%s", pc).containsExactly(exact, within(1e-4));
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void penaltyRowsDoNotHideTheOthers(Method method) {
        for (double penalty : new double[] {1e30, 1e9}) {
            givesTheParabola(
                    method,
                    Meshes.changed(
                            neumann(SIDE),
                            (row, column, value) -> row == column && held(row) > 0 ? value + penalty : value),
                    IntStream.range(0, SIDE * SIDE)
                            .mapToDouble(row -> 0.01 + penalty * held(row))
                            .toArray());
        }
    }

    @ParameterizedTest
    @MethodSource("general")
    void rowsMayBeInOtherUnits(Method method) {
        givesTheParabola(
                method,
                Meshes.changed(
                        neumann(SIDE), (row, column, value) -> held(row) == 0 ? 2e11 * value : row == column ? 1 : 0),
                IntStream.range(0, SIDE * SIDE)
                        .mapToDouble(row -> held(row) == 0 ? 2e9 : held(row))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"JACOBI, 3", "ILU0, 4"})
    void aSolveThatGetsNowhereOnSuchRowsGoesOnWithThemScaled(Preconditioner pc, int ranks) {
        SparseMatrix a = Meshes.changed(
                neumann(SIDE), (row, column, value) -> held(row) == 0 ? 2e11 * value : row == column ? 1 : 0);
        Systems.solved(
                Solver.builder(a).method(Method.PL_GMRES).preconditioner(pc).ranks(ranks),
                a,
                IntStream.range(0, SIDE * SIDE)
                        .mapToDouble(row -> held(row) == 0 ? 2e9 : held(row))
                        .toArray());
    }

    @Test
    void aScaledResidualThatStaysLargeIsNotConverged() {
        SparseMatrix a =
                Meshes.changed(neumann(SIDE), (row, column, value) -> row == column && held(row) > 0 ? 1e30 : value);
        Result result = solve(
                Solver.builder(a).method(Method.P_BICGSTAB).maxIterations(3),
                IntStream.range(0, a.rows())
                        .mapToDouble(row -> 0.01 + 1e30 * held(row))
                        .toArray());
        assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(result.scaledResidual()).isGreaterThan(1e-3);
        assertThat(result.hint()).contains("hide the others");
    }

    @ParameterizedTest
    @MethodSource("general")
    void aBadlyScaledCollectionMatrixIsSolvedOrNotConverged(Method method) throws IOException {
        SparseMatrix a = MatrixFiles.readMatrix(Fixtures.collection().resolve("paper/fs_760_3.mtx"));
        double[] b = Problem.withKnownSolution("", a).b();
        double[] sizes = IntStream.range(0, a.rows())
                .mapToDouble(row -> IntStream.range(a.rowStart(row), a.rowStart(row + 1))
                        .mapToDouble(entry -> Math.abs(a.value(entry)))
                        .max()
                        .orElseThrow())
                .toArray();
        for (Preconditioner pc : List.of(Preconditioner.JACOBI, Preconditioner.ILU0)) {
            Result result =
                    solve(Solver.builder(a).method(method).preconditioner(pc).maxIterations(2000), b);
            double scaled = Systems.relativeResidual(
                    Meshes.changed(a, (row, column, value) -> value / sizes[row]),
                    IntStream.range(0, b.length)
                            .mapToDouble(row -> b[row] / sizes[row])
                            .toArray(),
                    result.solution());
            assertThat(result.scaledResidual()).isCloseTo(scaled, within(1e-2 * scaled + 1e-7));
            assertThat(result.converged()).isEqualTo(result.relativeResidual() <= 1e-6 && scaled <= 1e-4);
        }
    }

    @ParameterizedTest
    @MethodSource("symmetric")
    void symmetryUpToRoundingIsEnough(Method method) {
        double[] b = {1, 1, 1};
        for (int ranks : List.of(1, 3)) {
            assertThat(solve(
                                    Solver.builder(Systems.dense(2, -1, 1e-17, -1, 2, -1, -2e-17, -1, 2))
                                            .method(method)
                                            .ranks(ranks),
                                    b)
                            .solution())
                    .containsExactly(new double[] {1.5, 2, 1.5}, within(1e-5));
            // A huge diagonal entry in one of the two rows excuses nothing.
            assertThatThrownBy(Solver.builder(Systems.dense(1e30, -1, 1e-6, -1, 2, -1, 0, -1, 2))
                            .method(method)
                            .ranks(ranks)::prepare)
                    .hasMessageContaining("entry (0, 2) is 1.0E-6");
        }
    }

    @ParameterizedTest
    @MethodSource("symmetric")
    void aNegativeDefiniteMatrixIsSolved(Method method) {
        SparseMatrix positive = Generators.poisson2d(24);
        SparseMatrix a = Meshes.changed(positive, (row, column, value) -> -value);
        double[] b = new double[a.rows()];
        Arrays.fill(b, 1);
        for (Preconditioner pc : Preconditioner.values()) {
            try (Solver solver =
                    Solver.builder(a).method(method).preconditioner(pc).ranks(2).prepare()) {
                Result result = solver.solve(b);
                assertThat(Systems.relativeResidual(a, b, result.solution())).isLessThanOrEqualTo(1e-6);
                assertThat(result.iterations())
                        .isEqualTo(solve(
                                        Solver.builder(positive)
                                                .method(method)
                                                .preconditioner(pc)
                                                .ranks(2),
                                        b)
                                .iterations());
                assertThat(solver.solve(b, result.solution()).iterations()).isZero();
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aRightHandSideOutsideTheRangeIsNamedOrSetAside(Method method) {
        SparseMatrix a = neumann(24);
        double[] wave = wave(a.rows(), 1);
        double mean = Arrays.stream(wave).average().orElseThrow();
        double[] inRange = Arrays.stream(wave).map(value -> value - mean).toArray();
        double[] b = Arrays.stream(inRange).map(value -> value + 1e-4).toArray();
        for (Preconditioner pc : Preconditioner.values()) {
            Solver.Builder builder =
                    Solver.builder(a).method(method).preconditioner(pc).ranks(2);
            Result refused = solve(builder, b);
            assertThat(refused.status()).as("%s", pc).isEqualTo(Status.STAGNATION);
            assertThat(refused.iterations()).as("%s", pc).isLessThan(500);
            assertThat(Textbook.largest(refused.solution())).isLessThan(100);
            assertThat(refused.relativeResidual())
                    .isCloseTo(Systems.relativeResidual(a, b, refused.solution()), withinPercentage(1e-6));
            assertThat(refused.hint()).contains("Constants are a null space", "not orthogonal", "constantNullSpace()");
            Result declared = solve(builder.constantNullSpace(), b);
            assertThat(declared.converged()).isTrue();
            assertThat(declared.warning()).contains("set aside");
            assertThat(Arrays.stream(declared.solution()).average().orElseThrow())
                    .isCloseTo(0, within(1e-12));
            assertThat(Systems.relativeResidual(a, inRange, declared.solution()))
                    .isLessThanOrEqualTo(1.001e-6);
        }
    }

    /** Its columns do not sum to zero, so a b with a solution has a mean. */
    @Test
    void anUnsymmetricMatrixWithThatNullSpaceKeepsItsRightHandSide() {
        SparseMatrix a = Meshes.cells(16, (x, y) -> 1, 2, true);
        double[] b = a.multiply(wave(a.rows(), 1));
        Result result = Systems.solved(Solver.builder(a).constantNullSpace(), a, b);
        assertThat(Arrays.stream(result.solution()).average().orElseThrow()).isCloseTo(0, within(1e-12));
        assertThatThrownBy(Solver.builder(Generators.poisson2d(4)).constantNullSpace()::prepare)
                .hasMessageContaining("constantNullSpace() needs rows that sum to zero, but row 0");
    }

    @ParameterizedTest
    @EnumSource(names = {"GMRES", "P1_GMRES", "PL_GMRES"})
    void aRestartTooShortIsNamed(Method method) {
        Random random = new Random(1);
        Solver.Builder builder = Solver.builder(Systems.dense(
                        DoubleStream.generate(random::nextGaussian).limit(2500).toArray()))
                .method(method);
        assertThat(solve(builder, wave(50, 1)).hint())
                .contains("restart() above 30", "preconditioner(AUTO)")
                .doesNotContain("no solution");
        assertThat(solve(builder.preconditioner(Preconditioner.AUTO), wave(50, 1))
                        .converged())
                .isTrue();
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aWarmStartMovesWithAToleranceOnTheFirstResidual(Method method) {
        double[] heat = IntStream.rangeClosed(1, 100)
                .mapToDouble(i -> 300 + 10 * Math.sin(Math.PI * i / 101))
                .toArray();
        try (Solver solver = Solver.builder(Meshes.changed(
                        Generators.poisson2d(100, 1), (row, column, value) -> row == column ? 1.02 : -0.01))
                .method(method)
                .relativeToFirstResidual()
                .prepare()) {
            for (int step = 0; step < 20_000; step++) {
                double[] b = heat.clone();
                b[0] += 3;
                b[99] += 3;
                heat = solver.solve(b, heat).solution();
            }
        }
        assertThat(heat[50]).isCloseTo(308.24, within(0.005));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void noiseBelowTheAbsoluteToleranceTakesNoIteration(Method method) {
        SparseMatrix a = Generators.poisson2d(24);
        Result noise = solve(Solver.builder(a).method(method).absoluteTolerance(1e-12), wave(576, 1e-17));
        assertThat(noise.converged() && noise.iterations() == 0).isTrue();
        double[] b = wave(576, 1e5);
        double norm = Math.sqrt(Arrays.stream(b).map(value -> value * value).sum());
        Result loose = solve(Solver.builder(a).method(method).tolerance(0).absoluteTolerance(10), b);
        assertThat(loose.converged()).isTrue();
        assertThat(norm * Systems.relativeResidual(a, b, loose.solution())).isBetween(0.1, 10.0);
    }
}
