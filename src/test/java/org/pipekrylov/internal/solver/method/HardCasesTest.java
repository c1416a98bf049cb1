package org.pipekrylov.internal.solver.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.pipekrylov.Systems.dense;
import static org.pipekrylov.value.Preconditioner.ILU0;
import static org.pipekrylov.value.Preconditioner.JACOBI;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** Small systems that other solvers have got wrong, for every method that can take them, on 1, 2 and 5 ranks. */
class HardCasesTest {
    private static final double[] SOLUTION = {1, 2, 3};
    private static final List<Integer> RANKS = List.of(1, 2, 5);

    private static boolean needsSymmetry(Method method) {
        return Algorithm.of(method).has(Algorithm.Trait.SYMMETRIC);
    }

    static Stream<Method> general() {
        return Arrays.stream(Method.values()).filter(method -> !needsSymmetry(method));
    }

    /** A tridiagonal matrix times a factor: unsymmetric, unless the method cannot take that. */
    private static SparseMatrix t(Method method, double factor) {
        double below = needsSymmetry(method) ? -1 : -2;
        return dense(times(factor, 4, -1, 0, below, 4, -1, 0, below, 4));
    }

    private static double[] c(Method method, double factor) {
        return times(factor, t(method, 1).multiply(SOLUTION));
    }

    private static double[] times(double factor, double... values) {
        return Arrays.stream(values).map(value -> factor * value).toArray();
    }

    private static List<Result> solve(Method method, SparseMatrix a, double[] b, double... guess) {
        return RANKS.stream()
                .map(ranks -> {
                    try (Solver solver = builder(method, a).ranks(ranks).prepare()) {
                        return guess.length == 0 ? solver.solve(b) : solver.solve(b, guess);
                    }
                })
                .toList();
    }

    private static Solver.Builder builder(Method method, SparseMatrix a) {
        return Solver.builder(a).method(method).tolerance(1e-10).ranks(1);
    }

    private static void gives(List<Result> results, double... expected) {
        for (Result result : results) {
            assertThat(result.status()).isEqualTo(Status.CONVERGED);
            assertThat(result.solution()).containsExactly(expected, within(1e-8 * Textbook.largest(expected)));
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aHugeFirstGuessDoesNotFoolTheRecurrences(Method method) {
        for (double size : new double[] {1e17 / 3, 1e200, 1e308}) {
            gives(solve(method, t(method, 1), c(method, 1), times(size, 1, -1, 1)), SOLUTION);
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aSystemWithNoSolutionGivesAFiniteIterateNoWorseThanTheGuess(Method method) {
        SparseMatrix a = dense(1, 0, 0, 0);
        double[] b = {1, 1};
        for (Result result : solve(method, a, b)) {
            assertThat(result.status()).isIn(Status.BREAKDOWN, Status.STAGNATION, Status.DIVERGENCE);
            assertThat(result.hint()).isNotEmpty();
            assertThat(Systems.relativeResidual(a, b, result.solution())).isBetween(0.7, 1.0);
        }
        assertThat(solve(method, dense(0), new double[] {1})).noneMatch(Result::converged);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aZeroRightHandSideOrAnExactGuessTakesNoIteration(Method method) {
        for (Result result : solve(method, t(method, 1), new double[3], 5, 6, 7)) {
            assertThat(result.solution()).containsExactly(0, 0, 0);
            assertThat(result.converged() && result.iterations() == 0).isTrue();
        }
        for (Result result : solve(method, t(method, 1), c(method, 1), SOLUTION)) {
            assertThat(result.solution()).isEqualTo(SOLUTION);
            assertThat(result.converged() && result.iterations() == 0).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aSystemSolvedAtTheHalfStep(Method method) {
        gives(solve(method, dense(2, 0, 0, 0, 2, 0, 0, 0, 2), new double[] {2, 4, 6}), SOLUTION);
        gives(solve(method, dense(4), new double[] {2}), 0.5);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void anExactPreconditionerCanBeReused(Method method) {
        for (int ranks : RANKS) {
            try (Solver solver = builder(method, t(method, 1))
                    .preconditioner(ILU0)
                    .ranks(ranks)
                    .prepare()) {
                gives(List.of(solver.solve(c(method, 1))), SOLUTION);
                gives(List.of(solver.solve(c(method, 2))), 2, 4, 6);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void theScaleOfTheSystemDoesNotMatter(Method method) {
        for (double factor : new double[] {1e-20, 1e-170, 1e170, 1e-300, 1e300}) {
            gives(solve(method, t(method, 1), c(method, factor)), times(factor, SOLUTION));
            gives(solve(method, t(method, factor), c(method, 1)), times(1 / factor, SOLUTION));
            try (Solver solver =
                    builder(method, t(method, factor)).preconditioner(ILU0).prepare()) {
                gives(List.of(solver.solve(c(method, factor))), SOLUTION);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aSolutionThatNoDoubleCanHoldIsNotConverged(Method method) {
        for (double factor : new double[] {1e-200, 1e200}) {
            for (Result result : solve(method, t(method, factor), c(method, 1 / factor))) {
                assertThat(result.converged()).isFalse();
                assertThat(result.solution()).containsExactly(0, 0, 0);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("general")
    void breakdownsAreRecoveredFrom(Method method) {
        gives(solve(method, dense(1, 0, 0, 1, 2, 0, 0, 1, 3), new double[] {1, 0, 0}), 1, -1 / 2.0, 1 / 6.0);
        gives(solve(method, dense(0, 1, 1, 0), new double[] {1, 0}), 0, 1);
        gives(solve(method, dense(1, 1, 1, 0), new double[] {1, 0}), 0, 1);
        gives(solve(method, dense(0, -3, 3, 0), new double[] {-6, 3}), 1, 2);
    }

    @Test
    void conjugateResidualsTakeAnIndefiniteMatrix() {
        gives(solve(Method.P_CR, dense(1, 1, 1, 0), new double[] {1, 0}), 0, 1);
        gives(solve(Method.P_CR, dense(0, 1, 1, 0), new double[] {1, 0}), 0, 1);
    }

    @ParameterizedTest
    @MethodSource("general")
    void iluIncludesADiagonalThatIsNotStored(Method method) {
        Solver.Builder builder = builder(method, dense(1, 1, 1, 0)).preconditioner(ILU0);
        try (Solver solver = builder.prepare()) {
            gives(List.of(solver.solve(new double[] {3, 1})), 1, 2);
        }
        assertThatThrownBy(() -> builder.ranks(2).prepare())
                .hasMessageContainingAll("zero pivot in row 1", "one rank factors alone", "fewer ranks");
    }

    @ParameterizedTest
    @MethodSource("general")
    void aZeroPivotIsNamedAndAShiftGetsPastIt(Method method) {
        Solver.Builder builder =
                builder(method, dense(1, 1, 0, 1, 1, 1, 0, 1, 1)).preconditioner(ILU0);
        assertThatThrownBy(builder::prepare).hasMessageContainingAll("zero pivot in row 1", "diagonal shift");
        assertThat(Systems.rankThreads()).isEmpty();
        try (Solver solver = builder.diagonalShift(0.01).prepare()) {
            gives(List.of(solver.solve(new double[] {3, 6, 5})), SOLUTION);
        }
    }

    @Test
    void aPivotThatOnlyRoundingKeepsFromZeroIsOne() {
        assertThatThrownBy(builder(Method.BICGSTAB, dense(0.1, 0.3, 0, 0.7, 2.1, 1, 0, 1, 1))
                        .preconditioner(ILU0)::prepare)
                .hasMessageContaining("zero pivot in row 1");
        assertThatThrownBy(builder(Method.BICGSTAB, dense(1, 1, 1, 0)).preconditioner(JACOBI)::prepare)
                .hasMessageContainingAll("Jacobi", "row 1");
    }

    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            names = {"CG", "CG_CG", "P_CG", "P_CR"})
    void aMethodSaysWhatMatrixItNeeds(Method method) {
        assertThatThrownBy(builder(method, t(Method.BICGSTAB, 1))::prepare)
                .hasMessageContainingAll(method + " needs a symmetric matrix", "(0, 1) is -1.0", "(1, 0) is -2.0");
        if (method != Method.P_CR) {
            assertThatThrownBy(builder(method, dense(4, 1, 1, -4))::prepare)
                    .hasMessageContainingAll("definite", "row 1");
            assertThat(solve(method, Generators.ptp2(10), Systems.vector(1, 100)))
                    .allSatisfy(result -> {
                        assertThat(result.status()).isEqualTo(Status.BREAKDOWN);
                        assertThat(result.hint()).contains("needs a positive definite matrix");
                    });
        }
    }

    /** The residual stays above its first value for 1,500 iterations, and a restart would begin those again. */
    @Test
    void aLongPlateauIsNotStagnation() {
        int size = 3000;
        int[] entries = IntStream.range(1, 3 * size - 1).toArray();
        SparseMatrix laplacian = SparseMatrix.fromTriplets(
                size,
                size,
                IntStream.of(entries).map(k -> k / 3).toArray(),
                IntStream.of(entries).map(k -> k / 3 + k % 3 - 1).toArray(),
                IntStream.of(entries).mapToDouble(k -> k % 3 == 1 ? 2 : -1).toArray());
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        try (Solver solver = builder(Method.CG, laplacian).tolerance(1e-6).prepare()) {
            Result result = solver.solve(ones);
            assertThat(result.converged()).isTrue();
            assertThat(result.iterations()).isEqualTo(size / 2);
        }
    }

    @Test
    void anUnreachableToleranceEndsInStagnationWithTheBestIterate() {
        SparseMatrix a = Generators.ptp1(12);
        double[] b = Systems.vector(1, a.rows());
        for (Replacement replacement : List.of(Replacement.AUTO, Replacement.OFF, Replacement.every(10))) {
            Recording run = Systems.run(
                    a,
                    b,
                    Systems.scalar(Method.P_BICGSTAB, Preconditioner.NONE, 1),
                    StoppingSettings.solve(1e-30, 50_000, replacement));
            assertThat(run.result().status()).isEqualTo(Status.STAGNATION);
            assertThat(Systems.relativeResidual(a, b, run.result().solution())).isLessThan(1e-15);
        }
    }
}
