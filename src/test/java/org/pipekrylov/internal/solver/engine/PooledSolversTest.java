package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.AllocatedBytes;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** A closed solver's arrays pass to the next, and nothing that outlives it may notice. */
class PooledSolversTest {
    @ParameterizedTest
    @CsvSource({"AUTO, AUTO, 1", "AUTO, AUTO, 2", "CG, AMG, 2", "BICGSTAB, ILU0, 2", "GMRES, CHEBYSHEV, 1"})
    void resultsAndOpenSolversAreLeftAlone(Method method, Preconditioner preconditioner, int ranks) {
        SparseMatrix a = Meshes.triangles(55);
        double[] b = Systems.vector(1, a.rows());
        Solver.Builder builder = Solver.builder(a)
                .method(method)
                .preconditioner(preconditioner)
                .partition(Partitioning.BAND)
                .ranks(ranks)
                .maxIterations(30)
                .scalarKernels();
        Result first = Systems.solve(builder, b);
        double[] x = first.solution().clone();
        try (Solver open = builder.prepare()) {
            Systems.solve(builder, Systems.vector(2, a.rows()));
            Result later = Systems.solve(builder, b);
            Systems.solve(builder, Systems.vector(3, a.rows()));
            assertThat(first.solution()).isEqualTo(x);
            assertThat(later.solution()).isEqualTo(x);
            assertThat(open.solve(b).solution()).isEqualTo(x);
        }
    }

    /** Were they kept, G1 would fill the heap with them. One rank works on the caller's thread. */
    @Test
    void theArraysOfUpdatesAreNotKept() {
        SparseMatrix a = Generators.poisson2d(100);
        long[] bytes = new long[2];
        for (int turn = 0; turn < bytes.length; turn++) {
            try (Solver solver = Solver.builder(a)
                    .preconditioner(Preconditioner.AMG)
                    .ranks(1)
                    .scalarKernels()
                    .prepare()) {
                long before = AllocatedBytes.now();
                solver.update(a);
                bytes[turn] = AllocatedBytes.now() - before;
            }
        }
        assertThat(bytes[1]).isGreaterThan(Math.max(bytes[0] / 2, 12L * a.entries()));
    }

    @Test
    void theRowsOfADecompositionThatSolversShareAreLeftAlone() {
        SparseMatrix a = Meshes.shuffled(Generators.poisson2d(50), 1);
        Settings settings = Systems.partitioned(Systems.scalar(Method.CG, Preconditioner.NONE, 2), Partitioning.BAND);
        Decomposition shared = new Decomposition(InputMatrix.whole(a), 2, Partitioning.BAND);
        new Engine(shared, settings).close();
        double[] values = shared.rowsOf(0).unscaled().clone();
        new Engine(Meshes.changed(a, (row, column, value) -> 3 * value), settings).close();
        assertThat(shared.rowsOf(0).unscaled()).isEqualTo(values);
    }
}
