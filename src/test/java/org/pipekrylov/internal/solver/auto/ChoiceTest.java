package org.pipekrylov.internal.solver.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Saddles;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** What {@code auto} chooses, when it is asked, and what a wrong first choice may cost. */
class ChoiceTest {
    private static final SparseMatrix CUBE = Generators.poisson3d(21);

    private static Solver.Builder auto(SparseMatrix a) {
        return Solver.builder(a).ranks(2);
    }

    private static Result solved(Solver.Builder builder, SparseMatrix a) {
        return Systems.solved(builder, a, Systems.vector(1, a.rows()));
    }

    private static Result solved(SparseMatrix a) {
        return solved(auto(a), a);
    }

    @Test
    void itChoosesFromTheMatrixAndSaysWhy() {
        Result wide = solved(Generators.poisson2d(300));
        assertThat(wide.preconditioner()).isEqualTo(Preconditioner.AMG);
        assertThat(wide.preconditionerReason()).contains("diffusion");
        assertThat(wide.method()).contains(Method.CG);
        assertThat(wide.methodReason()).contains("symmetric");
        assertThat(solved(CUBE).preconditioner()).isEqualTo(Preconditioner.NONE);
        assertThat(solved(Generators.vortex2d(50)).method()).contains(Method.BICGSTAB);
        Result scrambled = solved(Systems.scrambled(Generators.poisson2d(20), 2));
        assertThat(scrambled.preconditioner()).isEqualTo(Preconditioner.LU);
        assertThat(scrambled.preconditionerReason()).contains("nothing on the diagonal");
    }

    @Test
    void whateverIsNamedBringsTheFixedDefaults() {
        double[] b = Systems.vector(1, CUBE.rows());
        double[] fixed = Systems.solve(auto(CUBE).method(Method.P_BICGSTAB).preconditioner(Preconditioner.NONE), b)
                .solution();
        for (Solver.Builder builder : List.of(
                auto(CUBE).method(Method.P_BICGSTAB),
                auto(CUBE).preconditioner(Preconditioner.NONE),
                auto(CUBE).restart(30),
                auto(CUBE).replacement(Replacement.AUTO))) {
            Result result = Systems.solve(builder, b);
            assertThat(result.solution()).isEqualTo(fixed);
            assertThat(result.methodReason() + result.preconditionerReason()).isEmpty();
            assertThat(result.errorEstimate()).isEmpty();
        }
        assertThat(Testbed.builder().build().solve(auto(CUBE), b).solution()).isEqualTo(fixed);
        assertThat(Systems.solve(auto(CUBE).preconditioner(Preconditioner.AUTO), b)
                        .method())
                .contains(Method.CG);
        Result half = Systems.solve(auto(CUBE).method(Method.AUTO).preconditioner(Preconditioner.ILU0), b);
        assertThat(half.method()).contains(Method.CG);
        assertThat(half.preconditioner()).isEqualTo(Preconditioner.ILU0);
    }

    @Test
    void aFirstChoiceThatWorksGivesTheBitsOfNamingIt() {
        assertThat(solved(CUBE).solution())
                .isEqualTo(solved(auto(CUBE).method(Method.CG), CUBE).solution());
    }

    @Test
    void manyRanksGetAPipelinedMethod() {
        Result result = solved(auto(CUBE).ranks(64), CUBE);
        assertThat(result.method()).contains(Method.P_CG);
        assertThat(result.methodReason()).contains("64 ranks");
        SparseMatrix flow = Generators.convdiff3d(12);
        assertThat(solved(auto(flow).ranks(64), flow).method()).contains(Method.P_BICGSTAB);
    }

    @Test
    void aLowLimitRulesOutWhatNeedsMore() {
        assertThat(solved(auto(CUBE).maxIterations(20), CUBE).preconditioner())
                .isIn(Preconditioner.AMG, Preconditioner.LU);
    }

    @Test
    void anIndefiniteMatrixGoesFromCgToMinres() {
        SparseMatrix a = HardCases.shifted(Generators.poisson3d(28), 1, -0.43);
        Result result = solved(a);
        assertThat(result.method()).contains(Method.MINRES);
        assertThat(result.preconditionerReason()).contains("cg with none stopped, since the matrix");
        assertThat(result.iterations())
                .as(result.preconditionerReason())
                .isLessThan(solved(auto(a).method(Method.MINRES), a).iterations() * 3 / 2);
    }

    @Test
    void jacobiScalesTheConstraintsOfASaddlePoint() {
        SparseMatrix a = Saddles.darcy(12, 1e4);
        Solver.Builder minres = auto(a).method(Method.MINRES);
        int plain = solved(minres, a).iterations();
        assertThat(solved(minres.preconditioner(Preconditioner.JACOBI), a).iterations())
                .isLessThan(plain / 2);
    }

    /**
     * An even diagonal hides that the coefficient jumps, so the estimates favour what takes thousands of iterations.
     */
    @Test
    void aWrongEstimateCostsLittleAndIsNotRepeated() {
        SparseMatrix jumps = Meshes.cells(100, (x, y) -> ((int) (8 * x) + (int) (8 * y)) % 2 == 0 ? 1 : 1e4, 0, false);
        SparseMatrix even = Meshes.changed(
                jumps, (row, column, value) -> value / Math.sqrt(jumps.get(row, row) * jumps.get(column, column)));
        double[] b = Systems.vector(1, even.rows());
        List<Double> residuals = new ArrayList<>();
        try (Solver solver = auto(even)
                .tolerance(1e-7)
                .listener((iteration, residual) -> residuals.add(residual))
                .prepare()) {
            Result first = solver.solve(b);
            assertThat(first.converged()).isTrue();
            assertThat(first.preconditionerReason()).containsPattern("cg with (none|chebyshev) was put aside");
            assertThat(residuals).hasSize(first.iterations());

            Result plain = Systems.solve(auto(even).method(Method.CG).tolerance(1e-7), b);
            assertThat(first.iterations()).isLessThan(plain.iterations() / 3);
            assertThat(solver.solve(b).iterations()).isLessThan(first.iterations());
        }
    }

    /** CG meets the one negative eigenvalue only once it has removed most of the others. */
    @Test
    void theNextCandidateGoesOnFromTheBestIterate() {
        SparseMatrix a = HardCases.shifted(CUBE, 1, -0.07);
        List<Double> residuals = new ArrayList<>();
        Result result = solved(auto(a).listener((iteration, residual) -> residuals.add(residual)), a);
        Matcher change = Pattern.compile("After (\\d+) iterations, cg").matcher(result.preconditionerReason());
        assertThat(change.find()).isTrue();
        int before = Integer.parseInt(change.group(1));
        assertThat(residuals.get(before)).isLessThanOrEqualTo(residuals.get(0) / 2);
    }

    @Test
    void aProgramThatKeepsSolvingGetsASetUpThatRepaysItself() {
        SparseMatrix a = Generators.poisson2d(100);
        try (Solver solver =
                auto(a).method(Method.CG).preconditioner(Preconditioner.AUTO).prepare()) {
            List<Result> results = IntStream.range(0, 30)
                    .mapToObj(seed -> solver.solve(Systems.vector(seed, a.rows())))
                    .toList();
            assertThat(results).allMatch(Result::converged);
            assertThat(results.get(29).iterations()).isLessThan(results.get(0).iterations() / 4);
        }
    }

    @Test
    void aPreconditionerThatVariesGetsFlexibleGmres() {
        SparseMatrix a = Generators.convdiff3d(8);
        Function<Block, LocalOperator> varying = block -> {
            int[] calls = {0};
            return (x, y) -> {
                calls[0]++;
                for (int row = 0; row < block.rows(); row++) {
                    y[row] = x[row] * (1 + 0.5 * Math.sin(calls[0] * (row + 1.0)));
                }
            };
        };
        try (Solver solver =
                auto(a).method(Method.AUTO).ownPreconditioner(varying).prepare()) {
            assertThat(solver.solve(new double[a.rows()]).converged()).isTrue();
            Result result = solver.solve(Systems.vector(1, a.rows()));
            assertThat(result.converged()).isTrue();
            assertThat(result.method()).contains(Method.FGMRES);
            assertThat(result.methodReason()).contains("varies");
        }
    }

    @Test
    void anOperatorAloneIsSolvedWithNoPreconditioner() {
        Result result = solved(Solver.builder(400, Meshes.laplacian(20)).ranks(2), Generators.poisson2d(20));
        assertThat(result.preconditioner()).isEqualTo(Preconditioner.NONE);
    }

    @Test
    void theFirstResidualStaysTheReferenceWhenTheCandidateChanges() {
        SparseMatrix a = HardCases.shifted(Generators.poisson3d(16), 1, -0.43);
        double[] x = Systems.vector(1, a.rows());
        double[] b = a.multiply(x);
        double[] guess = Arrays.stream(x).map(value -> value + 1e-3).toArray();
        try (Solver solver = auto(a).tolerance(1e-4).relativeToFirstResidual().prepare()) {
            Result result = solver.solve(b, guess);
            assertThat(result.preconditionerReason()).contains("is not definite");
            assertThat(result.relativeResidual() / Systems.relativeResidual(a, b, guess))
                    .isLessThanOrEqualTo(1e-4);
        }
    }

    @Test
    void aNamedMethodThatCannotWorkGetsAHintThatCan() {
        SparseMatrix a = Generators.ptp2(20);
        assertThat(Systems.solve(
                                auto(a).method(Method.CG).preconditioner(Preconditioner.AUTO),
                                Systems.vector(1, a.rows()))
                        .hint())
                .contains("method(AUTO)");
        solved(auto(a).method(Method.AUTO), a);
    }

    @Test
    void aToleranceBelowRoundingEndsTheSearch() {
        Result result = Systems.solve(auto(CUBE).tolerance(1e-18), Systems.vector(1, CUBE.rows()));
        assertThat(result.status()).isEqualTo(Status.STAGNATION);
        assertThat(result.hint()).contains("Rounding");
        assertThat(result.preconditioner()).isNotEqualTo(Preconditioner.LU);
        assertThat(result.relativeResidual()).isLessThan(1e-13);
    }

    @Test
    void itMovesOnFromOneThatCannotBeBuilt() {
        SparseMatrix a = Systems.dense(1, 1, 0, 1, 1, 1, 0, 1, 1);
        assertThat(solved(auto(a).ranks(1), a).preconditionerReason()).contains("It is lu", "zero pivot");
    }

    @Test
    void itOrdersAShuffledMeshUnlessAPartitionWasNamed() {
        SparseMatrix a = Meshes.triangles(100);
        assertThat(solved(a).solution())
                .isEqualTo(solved(auto(a).partition(Partitioning.BAND), a).solution())
                .isNotEqualTo(solved(auto(a).partition(Partitioning.ROWS), a).solution());
    }

    @Test
    void componentsThatFollowEachOtherAreAsGoodAsNodes() {
        SparseMatrix nodes = Generators.elasticity3d(24, 5, 5);
        SparseMatrix apart = Meshes.renumbered(nodes, row -> row % 3 * (nodes.rows() / 3) + row / 3);
        ToIntFunction<SparseMatrix> iterations =
                a -> solved(auto(a).method(Method.CG).preconditioner(Preconditioner.AMG), a)
                        .iterations();
        assertThat(iterations.applyAsInt(apart)).isLessThan(iterations.applyAsInt(nodes) * 13 / 10);
        solved(auto(apart).method(Method.CG).preconditioner(Preconditioner.AMG).partition(Partitioning.ROWS), apart);
    }
}
