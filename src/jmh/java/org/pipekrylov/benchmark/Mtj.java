package org.pipekrylov.benchmark;

import java.util.stream.IntStream;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.sparse.BiCGstab;
import no.uib.cipr.matrix.sparse.CompRowMatrix;
import no.uib.cipr.matrix.sparse.DefaultIterationMonitor;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.SparseMatrix;

/** MTJ's BiCGstab on compressed rows. It has one thread. */
final class Mtj {
    static final int ITERATIONS = 100;

    private final CompRowMatrix matrix;
    private final DenseVector b;
    private final BiCGstab solver;

    Mtj(Problem problem) {
        SparseMatrix a = problem.matrix().stored();
        int[][] columns = IntStream.range(0, a.rows())
                .mapToObj(row -> IntStream.range(a.rowStart(row), a.rowStart(row + 1))
                        .map(a::column)
                        .toArray())
                .toArray(int[][]::new);
        matrix = new CompRowMatrix(a.rows(), a.columns(), columns);
        for (int entry = 0; entry < a.entries(); entry++) {
            matrix.getData()[entry] = a.value(entry);
        }
        b = new DenseVector(problem.b());
        solver = new BiCGstab(b);
        solver.setIterationMonitor(new DefaultIterationMonitor(ITERATIONS, 0, 0, Double.MAX_VALUE));
    }

    /** Takes {@link #ITERATIONS} iterations from zero. */
    DenseVector iterate() {
        DenseVector x = new DenseVector(b.size());
        try {
            solver.solve(matrix, b, x);
        } catch (IterativeSolverNotConvergedException stopped) {
            if (stopped.getIterations() == ITERATIONS) {
                return x;
            }
        }
        throw new IllegalStateException("MTJ stopped before " + ITERATIONS + " iterations; use a larger problem");
    }
}
