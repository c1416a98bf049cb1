package org.pipekrylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

class UpdateTest {
    private static final SparseMatrix A = Generators.convdiff3d(9);
    private static final double[] B = Systems.vector(1, A.rows());
    private static final SparseMatrix NEXT =
            Meshes.changed(A, (row, column, value) -> 1e3 * value * (row == column ? 1.2 : 1));

    private static Solver.Builder builder(SparseMatrix a, Preconditioner pc) {
        return Solver.builder(a)
                .method(Method.IBICGSTAB)
                .preconditioner(pc)
                .ranks(3)
                .tolerance(1e-9);
    }

    private static double[] solves(Solver solver, SparseMatrix a) {
        double[] x = solver.solve(B).solution();
        assertThat(Systems.relativeResidual(a, B, x)).isLessThanOrEqualTo(1e-9);
        return x;
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void itGivesWhatANewSolverWouldOnTheSameThreads(Preconditioner pc) {
        for (Partitioning partition : List.of(Partitioning.ROWS, Partitioning.GRID)) {
            try (Solver solver = builder(A, pc).partition(partition).prepare();
                    Solver fresh = builder(NEXT, pc).partition(partition).prepare()) {
                List<Thread> threads = Systems.rankThreads();
                double[] first = solves(solver, A);
                solver.updateKeepingPreconditioner(NEXT);
                double[] kept = solves(solver, NEXT);
                solver.update(NEXT);
                double[] renewed = solves(solver, NEXT);
                if (pc != Preconditioner.AMG) {
                    assertThat(renewed).isEqualTo(solves(fresh, NEXT));
                }
                assertThat(Arrays.equals(kept, renewed)).isEqualTo(pc == Preconditioner.NONE);
                solver.update(A);
                assertThat(solves(solver, A)).isEqualTo(first);
                assertThat(Systems.rankThreads()).containsExactlyInAnyOrderElementsOf(threads);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Preconditioner.class)
    void storedZerosMayComeAndGo(Preconditioner pc) {
        // The ranks then need next to nothing of each other.
        SparseMatrix layers = Meshes.changed(A, (row, column, value) -> Math.abs(row - column) > 1 ? 0 : value);
        for (boolean keep : List.of(false, true)) {
            try (Solver solver = builder(layers, pc).prepare()) {
                if (keep) {
                    solver.updateKeepingPreconditioner(A);
                } else {
                    solver.update(A);
                }
                solves(solver, A);
                solver.update(layers);
                solves(solver, layers);
                solver.update(A);
                solves(solver, A);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JACOBI", "ILU0", "CHEBYSHEV", "AMG"})
    void aFailedUpdateLeavesTheOldMatrix(Preconditioner pc) {
        try (Solver solver = builder(A, pc).prepare()) {
            double[] before = solves(solver, A);
            assertThatThrownBy(() -> solver.update(Meshes.changed(A, (row, column, value) -> row == 700 ? 0 : value)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("row 700");
            assertThatThrownBy(() -> solver.update(Generators.poisson2d(27)))
                    .hasMessageContainingAll("pattern", "row 0");
            assertThatThrownBy(() -> solver.update(Generators.poisson2d(2))).hasMessageContaining("4 x 4");
            assertThat(solves(solver, A)).isEqualTo(before);
        }
    }

    /** Each update changes the rows so much that multigrid builds every level afresh, with new halos. */
    @Test
    @Tag("long")
    void aThousandUpdatesLeaveTheHeapLevel() {
        List<SparseMatrix> inTurn = List.of(
                A, Meshes.changed(A, (row, column, value) -> Math.abs(row - column) == 1 ? 0.01 * value : value));
        try (Solver solver = builder(A, Preconditioner.AMG).scalarKernels().prepare()) {
            long settled = 0;
            for (int update = 1; update <= 1100; update++) {
                solver.update(inTurn.get(update % 2));
                if (update % 100 == 0) {
                    solves(solver, A);
                }
                settled = update == 100 ? liveHeap() : settled;
            }
            assertThat(liveHeap() - settled).isLessThan(1_000_000);
        }
    }

    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    @Test
    void theMethodsNeedsAreCheckedAgain() {
        SparseMatrix symmetric = Generators.poisson3d(9);
        try (Solver solver =
                builder(symmetric, Preconditioner.ILU0).method(Method.P_CG).prepare()) {
            assertThatThrownBy(() -> solver.update(A)).hasMessageContaining("needs a symmetric matrix");
            solves(solver, symmetric);
        }
    }

    @Test
    void autoMovesOnWhenTheNewValuesDefeatItsChoice() {
        SparseMatrix holed = Meshes.changed(A, (row, column, value) -> row + column == 0 ? 0 : value);
        try (Solver solver = builder(A, Preconditioner.AUTO).prepare()) {
            solver.update(holed);
            solves(solver, holed);
            assertThat(solver.solve(B).preconditionerReason())
                    .contains("It is lu", "1 row has next to nothing on the diagonal");
        }
    }
}
