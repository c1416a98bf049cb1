package org.pipekrylov.internal.solver.preconditioner;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.Eigenvalues;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.RowRandom;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.spmv.Product;

/**
 * Where a few Arnoldi steps find the eigenvalues of a matrix that is divided by its diagonal.
 *
 * @param low the least real part
 * @param high the greatest
 * @param height the greatest imaginary part
 */
public record RitzEstimate(double low, double high, double height) {
    /** A subdiagonal this small beside its column means that the space is invariant. */
    private static final double INVARIANT = 1e-10;

    /**
     * Takes the steps, on all ranks together.
     *
     * @param reciprocals a vector of the diagonal's
     * @param seedOf a number for each row, from which its part of the first vector comes
     * @param weighted whether the inner product is weighted by the diagonal, which suits a symmetric matrix
     */
    public static RitzEstimate of(
            Rank rank,
            Product a,
            double[] reciprocals,
            int rows,
            IntUnaryOperator seedOf,
            int steps,
            boolean weighted) {
        double[] weights = ArrayPool.doubles(VectorLayout.FIRST + rows);
        double[][] basis = new double[steps + 1][];
        Arrays.setAll(basis, k -> ArrayPool.doubles(reciprocals.length));
        start(basis[0], weights, weighted ? reciprocals : null, seedOf);
        normalise(rank, basis[0], weights);
        DMatrixRMaj h = new DMatrixRMaj(steps + 1, steps);
        int taken = 0;
        for (boolean grows = true; grows && taken < steps; taken++) {
            double[] next = basis[taken + 1];
            a.multiply(basis[taken], next);
            PlainLoops.multiply(1, next, reciprocals, next, VectorLayout.FIRST, weights.length);
            double[] column = rank.totals(IntStream.rangeClosed(0, taken)
                    .mapToDouble(k -> dot(basis[k], next, weights))
                    .toArray());
            double size = 0;
            for (int k = 0; k <= taken; k++) {
                PlainLoops.add(next, -column[k], basis[k], next, VectorLayout.FIRST, weights.length);
                h.set(k, taken, column[k]);
                size = Math.max(size, Math.abs(column[k]));
            }
            h.set(taken + 1, taken, normalise(rank, next, weights));
            grows = h.get(taken + 1, taken) > INVARIANT * size;
        }
        List<Complex_F64> values = Eigenvalues.of(h, taken);
        DoubleSummaryStatistics real =
                values.stream().mapToDouble(value -> value.real).summaryStatistics();
        return new RitzEstimate(
                real.getMin(),
                real.getMax(),
                values.stream().mapToDouble(value -> value.imaginary).max().orElseThrow());
    }

    /** Fills in the first vector, and the weights of the inner product. */
    private static void start(double[] x, double[] weights, double @Nullable [] reciprocals, IntUnaryOperator seedOf) {
        for (int i = VectorLayout.FIRST; i < weights.length; i++) {
            double size = reciprocals == null ? 1 : Math.abs(reciprocals[i]);
            weights[i] = size == 0 ? 0 : 1 / size;
            x[i] = (RowRandom.of(0, seedOf.applyAsInt(i - VectorLayout.FIRST)) - 0.5) * Math.sqrt(size);
        }
    }

    private static double normalise(Rank rank, double[] x, double[] weights) {
        double norm = Math.sqrt(rank.totals(dot(x, x, weights))[0]);
        PlainLoops.scale(norm == 0 ? 0 : 1 / norm, x, x, VectorLayout.FIRST, weights.length);
        return norm;
    }

    private static double dot(double[] x, double[] y, double[] weights) {
        double sum = 0;
        for (int i = VectorLayout.FIRST; i < weights.length; i++) {
            sum += x[i] * weights[i] * y[i];
        }
        return sum;
    }
}
