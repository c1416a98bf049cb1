package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

class AutomaticTest {
    private static Solver.Builder auto(SparseMatrix a) {
        return Solver.builder(a).preconditioner(Preconditioner.AUTO).ranks(2);
    }

    private static Result solved(SparseMatrix a) {
        return Systems.solved(auto(a), a, a.multiply(Systems.vector(1, a.rows())));
    }

    @Test
    void itChoosesFromTheMatrixAndSaysWhy() {
        Result wide = solved(Generators.poisson2d(160));
        assertThat(wide.preconditioner()).isEqualTo(Preconditioner.AMG);
        assertThat(wide.preconditionerReason()).contains("diffusion");
        assertThat(solved(Generators.poisson3d(21)).preconditioner()).isEqualTo(Preconditioner.NONE);
        assertThat(solved(Generators.vortex2d(50)).preconditioner()).isEqualTo(Preconditioner.ILU0);
        Result scrambled = solved(Systems.scrambled(Generators.poisson2d(20), 2));
        assertThat(scrambled.preconditioner()).isEqualTo(Preconditioner.ILUT);
        assertThat(scrambled.preconditionerReason()).contains("nothing on the diagonal");
    }

    @Test
    void withNoneItGivesTheBitsOfNoneAndCanStillMoveOn() {
        SparseMatrix a = Generators.poisson3d(15);
        double[] b = Systems.vector(1, a.rows());
        assertThat(Systems.solved(auto(a), a, b).solution())
                .isEqualTo(Systems.solved(auto(a).preconditioner(Preconditioner.NONE), a, b)
                        .solution());
        // An even diagonal hides that the coefficient jumps.
        SparseMatrix jumps = Meshes.cells(60, (x, y) -> ((int) (8 * x) + (int) (8 * y)) % 2 == 0 ? 1 : 1e4, 0, false);
        SparseMatrix even = Meshes.changed(
                jumps, (row, column, value) -> value / Math.sqrt(jumps.get(row, row) * jumps.get(column, column)));
        Result moved = Systems.solved(auto(even).method(Method.CG), even, Systems.vector(1, even.rows()));
        assertThat(moved.preconditionerReason()).contains("With none the solve stalled");
    }

    @Test
    void manyRanksFavourChebyshevAndALowLimitMultigrid() {
        SparseMatrix a = Generators.poisson3d(24);
        double[] b = Systems.vector(1, a.rows());
        assertThat(Systems.solved(auto(a).method(Method.CG).ranks(64), a, b).preconditioner())
                .isIn(Preconditioner.CHEBYSHEV, Preconditioner.ILU0);
        assertThat(Systems.solved(auto(a).maxIterations(20), a, b).preconditioner())
                .isEqualTo(Preconditioner.AMG);
    }

    @Test
    void itsHintNamesWhatWouldWork() {
        SparseMatrix a = Generators.ptp2(20);
        double[] b = Systems.vector(1, a.rows());
        try (Solver solver = auto(a).method(Method.CG).prepare()) {
            assertThat(solver.solve(b).hint()).contains("method(P_CR) with preconditioner(NONE)");
        }
        Systems.solved(Solver.builder(a).method(Method.P_CR), a, b);
    }

    @Test
    void aToleranceBelowRoundingDoesNotMakeItStartFromZero() {
        SparseMatrix a = Generators.poisson2d(40);
        List<Double> residuals = new ArrayList<>();
        try (Solver solver = auto(a).method(Method.CG)
                .tolerance(1e-18)
                .listener((iteration, residual) -> residuals.add(residual))
                .prepare()) {
            assertThat(solver.solve(Systems.vector(1, a.rows())).preconditionerReason())
                    .contains("With ");
        }
        assertThat(residuals.stream().dropWhile(residual -> residual > 1e-12))
                .isNotEmpty()
                .allMatch(residual -> residual < 1e-8);
    }

    @Test
    void itMovesOnFromOneThatCannotBeBuilt() {
        SparseMatrix a = Systems.dense(1, 1, 0, 1, 1, 1, 0, 1, 1);
        assertThat(Systems.solved(auto(a).ranks(1), a, new double[] {3, 6, 5}).preconditionerReason())
                .contains("It is ilut", "zero pivot");
    }

    @Test
    void itMovesOnFromOneThatStallsAndKeepsTheStrongerOne() {
        SparseMatrix a = Generators.ptp2(60);
        double[] b = Systems.vector(1, a.rows());
        try (Solver solver = auto(a).prepare()) {
            Result first = solver.solve(b);
            Result second = solver.solve(b);
            assertThat(first.converged() && second.converged()).isTrue();
            assertThat(first.preconditioner()).isEqualTo(Preconditioner.ILUT);
            assertThat(first.preconditionerReason())
                    .containsPattern("It is ilut with no drop tolerance.*With ilut.* stalled at iteration");
            assertThat(second.iterations()).isLessThan(first.iterations());
        }
    }

    @Test
    void itOrdersAShuffledMeshUnlessAPartitionWasNamed() {
        SparseMatrix a = Meshes.triangles(100);
        double[] b = Systems.vector(1, a.rows());
        assertThat(Systems.solved(auto(a), a, b).solution())
                .isEqualTo(Systems.solved(auto(a).partition(Partitioning.BAND), a, b)
                        .solution())
                .isNotEqualTo(Systems.solved(auto(a).partition(Partitioning.ROWS), a, b)
                        .solution());
    }

    @Test
    @Tag("long")
    void itSolvesTheCollectionsRegularMatrices() throws IOException {
        Path folder = Fixtures.collection();
        List<Path> files =
                new ArrayList<>(List.of(folder.resolve("more/west0479.mtx"), folder.resolve("more/sherman5.mtx")));
        files.addAll(Fixtures.filesIn(folder.resolve("hard")));
        files.addAll(Fixtures.filesIn(folder.resolve("paper")));
        files.removeIf(file -> file.endsWith("sstmodel.mtx"));
        assertThat(files).hasSize(24);
        for (Path file : files) {
            solved(MatrixFiles.readMatrix(file));
        }
    }
}
