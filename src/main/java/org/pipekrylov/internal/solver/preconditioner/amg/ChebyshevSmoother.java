package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.RowBlock;
import org.pipekrylov.internal.solver.spmv.Wavefront;

/** Two damped Jacobi steps on one level, whose weights make them a Chebyshev polynomial. */
final class ChebyshevSmoother extends Smoother {
    private final double[] reciprocals;
    private final @Nullable Wavefront wavefront;
    private final VectorSweep firstFromZero;
    private final VectorSweep first;
    private final VectorSweep second;

    /** Damps the eigenvalues between two. Its vectors are as long as that of the diagonal's reciprocals. */
    ChebyshevSmoother(
            Rank rank,
            Product a,
            @Nullable Product transposed,
            double[] reciprocals,
            int rows,
            double low,
            double high) {
        super(rank, a, transposed, rows, reciprocals.length);
        this.reciprocals = reciprocals;
        wavefront = a instanceof RowBlock block ? block.wavefront() : null;
        double small = weight(0, low, high);
        double large = weight(1, low, high);
        firstFromZero = VectorSweep.of(
                rank, rows, 3, (b, out, from, to) -> PlainLoops.multiply(small, reciprocals, b, out, from, to));
        first = VectorSweep.of(rank, rows, 5, (b, out, from, to) -> step(small, b, out, from, to));
        second = VectorSweep.of(rank, rows, 5, (b, out, from, to) -> step(large, b, out, from, to));
    }

    @Override
    void fromZero(boolean transpose, double[] rightHandSide) {
        firstFromZero.run(rightHandSide, x);
        multiplyTwice(transpose, rightHandSide, second, subtraction, scratch);
    }

    @Override
    void improve(boolean transpose, double[] rightHandSide, double[] out) {
        multiplyTwice(transpose, rightHandSide, first, second, out);
    }

    private static double weight(int step, double low, double high) {
        return 2 / (high + low + (high - low) * StrictMath.cos(Math.PI * (step + 0.5) / 2));
    }

    private void multiplyTwice(boolean transpose, double[] b, VectorSweep between, VectorSweep after, double[] out) {
        if (wavefront != null && !transpose) {
            wavefront.run(x, scratch, b, between, after, out);
        } else {
            multiply(transpose);
            between.run(b, x);
            multiply(transpose);
            after.run(b, out);
        }
    }

    /** C2 vectorises this loop unaided, as long as it works on locals. */
    private void step(double factor, double[] in, double[] out, int from, int to) {
        double[] scale = reciprocals;
        double[] old = x;
        double[] ax = scratch;
        for (int i = from; i < to; i++) {
            out[i] = old[i] + factor * scale[i] * (in[i] - ax[i]);
        }
    }
}
