package org.pipekrylov.internal.solver.checked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pipekrylov.Systems.dense;
import static org.pipekrylov.Systems.solve;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** Systems on which the plain residual is small long before x is right. */
class WrongAnswersTest {
    private static final int SIDE = 20;

    /** A grid whose first line is held at its values by a penalty. */
    private static final SparseMatrix HELD = Meshes.changed(
            Generators.poisson2d(SIDE), (row, column, value) -> row == column && row < SIDE ? 1e30 : value);

    private static final double[] HELD_SOLUTION = Systems.vector(1, SIDE * SIDE);
    private static final double[] HELD_B = HELD.multiply(HELD_SOLUTION);

    @ParameterizedTest
    @EnumSource(Method.class)
    void aPenaltyDoesNotHideThatThereIsNoSolution(Method method) {
        for (SparseMatrix a : List.of(dense(1e30, 0, 0, 0, 2, -2, 0, -2, 2), dense(1e30, 0, 0, 0, 2, 0, 0, 0, 0))) {
            for (double tolerance : new double[] {1e-6, 1e-2}) {
                Result result = solve(Solver.builder(a).method(method).tolerance(tolerance), new double[] {1e30, 1, 3});
                assertThat(result.converged()).isFalse();
                assertThat(result.hint()).isNotEmpty();
            }
        }
    }

    @Test
    void aLimitThatLeavesHiddenRowsUnsolvedIsTheStatus() {
        Result result = solve(Solver.builder(HELD).method(Method.P_BICGSTAB).maxIterations(5), HELD_B);
        assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(result.hint()).contains("hide the others", "Raise maxIterations()");
    }

    @Test
    void evenIfTheyAreNearlySolved() {
        assertThat(IntStream.range(20, 60)
                        .mapToObj(limit -> solve(
                                Solver.builder(HELD).method(Method.P_BICGSTAB).maxIterations(limit), HELD_B))
                        .filter(result -> result.scaledResidual() > 1e-5 && result.scaledResidual() < 1e-4))
                .extracting(Result::status)
                .containsOnly(Status.ITERATION_LIMIT);
    }

    @Test
    void theStatusDependsOnTheSolutionAndNotOnTheWayToIt() {
        try (Solver judge =
                Solver.builder(HELD).method(Method.P_BICGSTAB).maxIterations(0).prepare()) {
            for (int limit = 20; limit < 60; limit++) {
                Result result =
                        solve(Solver.builder(HELD).method(Method.P_BICGSTAB).maxIterations(limit), HELD_B);
                assertThat(judge.solve(HELD_B, result.solution()).converged()).isEqualTo(result.converged());
            }
        }
    }

    @Test
    void oneRunThatLeavesThemUnsolvedHasStagnated() {
        Result result = solve(Solver.builder(HELD).withoutRestarts(), HELD_B);
        assertThat(result.status()).isEqualTo(Status.STAGNATION);
        assertThat(result.hint()).contains("hide the others", "leave out withoutRestarts()");
    }

    @Test
    void soIsAnIndefiniteMatrixBehindAPenalty() {
        Result result = solve(
                Solver.builder(dense(1e30, -1, 0, -1, 0.5, -1, 0, -1, 0.5)).method(Method.CG),
                new double[] {2e30, 1, 2});
        assertThat(result.status()).isEqualTo(Status.BREAKDOWN);
        assertThat(result.hint()).contains("needs a positive definite matrix");
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void aMethodWithTransposesSolvesTheScaledSystem(Preconditioner pc) throws IOException {
        Result result = solve(
                Solver.builder(HELD)
                        .methodFile(Path.of("src/test/resources/methods/bicg.krylov"))
                        .preconditioner(pc)
                        .ranks(1 + pc.ordinal() % 2),
                HELD_B);
        assertThat(result.converged()).isTrue();
        assertThat(result.iterations()).isLessThan(150);
        assertThat(result.solution()).containsExactly(HELD_SOLUTION, within(1e-3));
    }

    /** A matrix of two fields on a staggered grid, with the size of its blocks and of its unknowns, all in SI units. */
    record TwoFields(double mass, double stiffness, double gradient, double storage, double vector, double pressure) {
        private static final int CELLS = 4;
        private static final int PRESSURES = CELLS * CELLS;
        private static final int FACES = 2 * PRESSURES;
        private static final int SIZE = FACES + PRESSURES;

        SparseMatrix matrix() {
            return dense(entries());
        }

        /** Each cell has the faces before it in x and in y. */
        double[] entries() {
            SparseMatrix laplacian = Generators.poisson2d(CELLS);
            double[] a = new double[SIZE * SIZE];
            for (int face = 0; face < FACES; face++) {
                int cell = face % PRESSURES;
                for (int other = 0; other < PRESSURES; other++) {
                    a[face * SIZE + face - cell + other] = stiffness * laplacian.get(cell, other);
                }
                a[face * SIZE + face] += mass * (1 + face % 7);
                couple(a, face, cell, gradient);
                if (face < PRESSURES ? cell % CELLS > 0 : cell >= CELLS) {
                    couple(a, face, cell - (face < PRESSURES ? 1 : CELLS), -gradient);
                }
                a[(FACES + cell) * (SIZE + 1)] = -storage;
            }
            return a;
        }

        double[] solution() {
            double[] x = Systems.vector(1, SIZE);
            Arrays.setAll(x, row -> x[row] * (row < FACES ? vector : pressure));
            return x;
        }

        /** Returns the largest error of any unknown, as a share of the size of its field. */
        double error(double[] x) {
            double[] right = solution();
            return IntStream.range(0, SIZE)
                    .mapToDouble(row -> Math.abs(x[row] - right[row]) / (row < FACES ? vector : pressure))
                    .max()
                    .orElseThrow();
        }

        private static void couple(double[] a, int face, int cell, double value) {
            a[face * SIZE + FACES + cell] = value;
            a[(FACES + cell) * SIZE + face] = value;
        }
    }

    static Stream<Named<TwoFields>> inSiUnits() {
        return Stream.of(
                Named.of("a Darcy flow", new TwoFields(1e10, 0, 1, 0, 1e-3, 1e7)),
                Named.of("a poroelastic solid", new TwoFields(0, 5e9, 2, 1e-9, 1e-3, 1e6)),
                Named.of("a mantle", new TwoFields(0, 1e21, 1e5, 0, 1e-9, 1e7)));
    }

    @ParameterizedTest
    @MethodSource("inSiUnits")
    void fieldsInMixedUnitsAreSolvedOrNotConverged(TwoFields fields) {
        solvedOrNotConverged(fields, fields.matrix());
    }

    /** The row of a prescribed pressure holds nearly all of b, even when the rows are scaled. */
    @ParameterizedTest
    @MethodSource("inSiUnits")
    void soAreTheyBesideAPrescribedValue(TwoFields fields) {
        int held = TwoFields.SIZE - 1;
        for (double diagonal : new double[] {1, 1e30}) {
            for (boolean columnToo : List.of(false, true)) {
                double[] a = fields.entries();
                for (int other = 0; other < held; other++) {
                    a[held * TwoFields.SIZE + other] = 0;
                    a[other * TwoFields.SIZE + held] *= columnToo ? 0 : 1;
                }
                a[a.length - 1] = diagonal;
                solvedOrNotConverged(fields, dense(a));
            }
        }
    }

    /** So do those of a third field, which is in units of its own and soon solved. */
    @ParameterizedTest
    @MethodSource("inSiUnits")
    void soAreTheyBesideAnotherField(TwoFields fields) {
        int size = TwoFields.SIZE + 2;
        double[] a = new double[size * size];
        for (int row = 0; row < TwoFields.SIZE; row++) {
            System.arraycopy(fields.entries(), row * TwoFields.SIZE, a, row * size, TwoFields.SIZE);
        }
        System.arraycopy(new double[] {2, -1}, 0, a, a.length - size - 2, 2);
        System.arraycopy(new double[] {-1, 2}, 0, a, a.length - 2, 2);
        double[] x = Arrays.copyOf(fields.solution(), size);
        Arrays.fill(x, TwoFields.SIZE, size, 1e7);
        solvedOrNotConverged(fields, dense(a), x);
    }

    /** A multiplier holds stiff springs on a bed at one end, and x dies away from a load at the other. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void rowsFarFromASmallColumnNeedNoMoreDigitsThanOthers(int ranks) {
        int size = 200;
        double[] a = new double[size * size];
        for (int row = 1; row < size; row++) {
            a[row * size + row] = 3e10;
            a[row * size + row - 1] = row == 1 ? 1 : -1e10;
            a[(row - 1) * size + row] = a[row * size + row - 1];
        }
        double[] b = new double[size];
        b[size - 1] = 1e3;
        Result result = solve(Solver.builder(dense(a)).ranks(ranks).withoutRestarts(), b);
        assertThat(result.converged()).isTrue();
    }

    @Test
    void aDeclaredNullSpaceDoesNotSpreadTheRoundingOfLargeRowsOverTheSmall() {
        SparseMatrix a = dense(1e10, -1e10, 0, 0, -1e10, 1e10 + 1, -1, 0, 0, -1, 2, -1, 0, 0, -1, 1);
        double[] x = {1, -1, 2, -2};
        double[] b = a.multiply(x);
        b[0] *= 1 + 1e-7;
        Result result = solve(Solver.builder(a).constantNullSpace().preconditioner(Preconditioner.AUTO), b);
        assertThat(result.converged()).isTrue();
        assertThat(result.solution()).containsExactly(x, within(1e-4));
    }

    private static void solvedOrNotConverged(TwoFields fields, SparseMatrix a) {
        solvedOrNotConverged(fields, a, fields.solution());
    }

    private static void solvedOrNotConverged(TwoFields fields, SparseMatrix a, double[] x) {
        double[] b = a.multiply(x);
        Result bare = solve(Solver.builder(a).method(Method.P_BICGSTAB), b);
        assertThat(bare.converged()).isEqualTo(fields.error(bare.solution()) < 1e-2);
        Result automatic = solve(Solver.builder(a).preconditioner(Preconditioner.AUTO), b);
        assertThat(automatic.converged()).isTrue();
        assertThat(fields.error(automatic.solution())).isLessThan(1e-2);
    }

    @Test
    @Tag("long")
    void soIsACollectionMatrixWithOneDenseRow() throws IOException {
        SparseMatrix a = MatrixFiles.readMatrix(Fixtures.collection().resolve("applications/bloweya.mtx.gz"));
        double[] ones = new double[a.rows()];
        Arrays.fill(ones, 1);
        Result result = solve(Solver.builder(a).method(Method.P_BICGSTAB).ranks(1), a.multiply(ones));
        assertThat(result.converged())
                .isEqualTo(Arrays.stream(result.solution()).allMatch(value -> Math.abs(value - 1) < 1e-2));
        assertThat(solve(Solver.builder(a).preconditioner(Preconditioner.AUTO), a.multiply(ones))
                        .solution())
                .containsExactly(ones, within(1e-2));
    }

    @Test
    void aHugeNullVectorDoesNotCancelTheResidual() {
        try (Solver solver =
                Solver.builder(dense(0.1, -0.1, -0.1, 0.1)).maxIterations(0).prepare()) {
            Result result = solver.solve(new double[] {1, -1}, new double[] {1e40, 1e40});
            assertThat(result.converged()).isFalse();
            assertThat(result.relativeResidual()).isCloseTo(1, within(1e-12));
        }
    }

    @Test
    void aRowDoesNotUnderflowBesideOneThatIsFarLarger() {
        Result result = solve(Solver.builder(dense(1e200, 0, 0, 1e-200)), new double[] {1e200, 3e-200});
        assertThat(result.converged()).isTrue();
        assertThat(result.solution()).containsExactly(new double[] {1, 3}, within(1e-6));
        Result heldAtZero = solve(
                Solver.builder(dense(1e300, -1, -1, 2)).preconditioner(Preconditioner.JACOBI), new double[] {0, 6});
        assertThat(heldAtZero.solution()).containsExactly(new double[] {0, 3}, within(1e-6));
    }
}
