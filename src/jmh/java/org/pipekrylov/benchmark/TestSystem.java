package org.pipekrylov.benchmark;

import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.SymmetryCheck;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** A matrix with a random right-hand side, to be solved to 1e-8 by CG if it is symmetric, and otherwise by BiCGStab. */
record TestSystem(SparseMatrix matrix, double[][] coordinates, double[] b, boolean symmetric) {
    /** A solve with its set-up. */
    record Timed(double seconds, Result result) {}

    static TestSystem of(SparseMatrix matrix, double[]... coordinates) {
        return new TestSystem(
                matrix,
                coordinates,
                new SplittableRandom(1).doubles(matrix.rows(), -1, 1).toArray(),
                SymmetryCheck.asymmetry(InputMatrix.whole(matrix), 1e-12).isEmpty());
    }

    Timed solve(Preconditioner preconditioner, int ranks) {
        return solve(preconditioner, ranks, Double.POSITIVE_INFINITY);
    }

    /** Cancels the solve after so many seconds. */
    Timed solve(Preconditioner preconditioner, int ranks, double limit) {
        long start = System.nanoTime();
        Solver.Builder builder = Solver.builder(matrix)
                .method(symmetric ? Method.CG : Method.BICGSTAB)
                .preconditioner(preconditioner)
                .ranks(ranks)
                .tolerance(1e-8);
        try (Solver solver = (coordinates.length > 0 ? builder.coordinates(coordinates) : builder).prepare()) {
            CompletableFuture<Result> done = new CompletableFuture<>();
            if (Double.isFinite(limit)) {
                done.orTimeout((long) (1e3 * limit), TimeUnit.MILLISECONDS).exceptionally(late -> {
                    solver.cancel();
                    return null;
                });
            }
            Result result = solver.solve(b);
            done.complete(result);
            return new Timed((System.nanoTime() - start) / 1e9, result);
        }
    }
}
