package org.pipekrylov.internal.solver.preconditioner.lu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Result;
import org.pipekrylov.Saddles;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.preconditioner.ordering.ApproximateMinimumDegree;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class LuTest {
    /** One iteration is the solve with the factors, and a step along it. */
    private static Result once(SparseMatrix a, double[] b, Method method, int ranks) {
        return Systems.solve(
                Solver.builder(a)
                        .method(method)
                        .preconditioner(Preconditioner.LU)
                        .ranks(ranks)
                        .tolerance(1e-10)
                        .maxIterations(1),
                b);
    }

    private static void inverts(SparseMatrix a, int ranks) {
        double[] b = a.multiply(Systems.vector(1, a.rows()));
        assertThat(Systems.relativeResidual(
                        a, b, once(a, b, Method.FGMRES, ranks).solution()))
                .isLessThan(1e-10);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void itInvertsMeshesSaddlePointsAndScrambledMatrices(int ranks) {
        for (SparseMatrix a : List.of(
                Systems.dense(3),
                Systems.dense(0, 1, 1, 0),
                Generators.poisson3d(12),
                Generators.ptp2(40),
                Generators.elasticity3d(6, 4, 4),
                Saddles.darcy(20, 1e-6),
                Saddles.darcy(20, 1e10),
                HardCases.withWell(Generators.poisson2d(40), 1, true),
                HardCases.scaleFree(500, 3),
                Systems.scrambled(Generators.vortex2d(30), 6))) {
            inverts(a, ranks);
        }
    }

    /** Such a matrix is often singular, and its pivots are seldom on the diagonal. */
    @Property(tries = 300, seed = "1")
    void itSolvesWhateverHasASolution(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int size, @ForAll boolean mirrored) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] entries = new double[size * size];
        for (int k = 0; k < 2 * size; k++) {
            int row = random.nextInt(size);
            int column = random.nextInt(size);
            entries[row * size + column] = random.nextInt(1, 4);
            entries[column * size + row] += mirrored ? 1 : 0;
        }
        inverts(Systems.dense(entries), 1 + size % 3);
    }

    @Test
    void itsTransposeIsTheInverseOfTheTranspose() {
        SparseMatrix a = Systems.scrambled(Generators.vortex2d(20), 2);
        assertThat(once(a, Systems.vector(1, a.rows()), Method.IBICGSTAB, 2).converged())
                .isTrue();
    }

    /** Nested dissection needs about 7.75 n log2(side) entries in L, and the natural order n side. */
    @Test
    void itsOrderMakesLittleFill() {
        CompressedRows a = InputMatrix.whole(Generators.poisson2d(200)).diagonalBlock();
        CompressedRows transpose = a.transposed(a.rows());
        Multifrontal elimination = new Multifrontal(a, transpose, new ApproximateMinimumDegree(a, transpose).tree());
        double entries = elimination.entries();
        double foreseen = elimination.ahead();
        assertThat(entries / 2).isLessThan(40.0 * a.rows());

        double work = 0;
        while (!elimination.isDone()) {
            work += elimination.step();
        }
        assertThat(elimination.entries()).isEqualTo(entries);
        assertThat(work).isCloseTo(foreseen, withinPercentage(1e-6));
    }

    /** Prints what becomes of a cube whose factors need more than a small heap. */
    public static void main(String[] arguments) {
        SparseMatrix a = HardCases.shifted(Generators.poisson3d(32), 1, -2);
        try (Solver solver = Solver.builder(a).preconditioner(Preconditioner.LU).prepare()) {
            System.out.println("prepared on " + solver.ranks());
        } catch (IllegalArgumentException refused) {
            System.out.println(refused.getMessage());
        }
        System.out.println(Systems.solve(Solver.builder(a).maxIterations(20), Systems.vector(1, a.rows()))
                .preconditionerReason());
    }

    @Test
    void factorsThatCannotFitAreRefusedBeforeTheyAreMade() throws Exception {
        String printed =
                Fixtures.output(Fixtures.java("-Xmx128m", getClass().getName()).start(), 0);
        assertThat(printed.lines()).hasSize(2).allMatch(line -> line.contains("LU needs a heap of at least"));
    }
}
