package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.VectorSweep;

/**
 * Damped Jacobi steps on one level, whose weights make them a Chebyshev polynomial. So few steps need no recurrence.
 */
final class ChebyshevSmoother extends Smoother {
    private final double[] reciprocals;
    private final double[] weights;
    private final VectorSweep first;
    private final VectorSweep further;
    private double weight;

    /**
     * Prepares so many steps, for the eigenvalues between two. Its vectors are as long as that of the diagonal's
     * reciprocals.
     */
    ChebyshevSmoother(
            Rank rank,
            Product a,
            @Nullable Product transposed,
            double[] reciprocals,
            int rows,
            double low,
            double high,
            int steps) {
        super(rank, a, transposed, rows, reciprocals.length);
        this.reciprocals = reciprocals;
        weights = new double[steps];
        Arrays.setAll(weights, k -> 2 / (high + low + (high - low) * StrictMath.cos(Math.PI * (k + 0.5) / steps)));

        first = new VectorSweep(rank, new VectorLayout(rows, 0), this::first);
        further = new VectorSweep(rank, new VectorLayout(rows, 0), this::further);
    }

    @Override
    void fromZero(boolean transpose, double[] rightHandSide) {
        weight = weights[0];
        first.run(rightHandSide, x, 3, 0);
        steps(1, transpose, rightHandSide, x);
    }

    @Override
    void improve(boolean transpose, double[] rightHandSide, double[] out) {
        steps(0, transpose, rightHandSide, out);
    }

    private void steps(int from, boolean transpose, double[] b, double[] out) {
        for (int k = from; k < weights.length; k++) {
            multiply(transpose);
            weight = weights[k];
            further.run(b, k == weights.length - 1 ? out : x, 5, 0);
        }
    }

    private void first(double[] in, double[] out, int from, int to) {
        PlainLoops.multiply(weight, reciprocals, in, out, from, to);
    }

    /** C2 vectorises this loop unaided, as long as it works on locals. */
    private void further(double[] in, double[] out, int from, int to) {
        double[] scale = reciprocals;
        double[] old = x;
        double[] ax = scratch;
        double factor = weight;
        for (int i = from; i < to; i++) {
            out[i] = old[i] + factor * scale[i] * (in[i] - ax[i]);
        }
    }
}
