package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/** A 2-norm that neither overflows nor underflows, from three sums of squares that add up across ranks (Blue). */
final class SafeNorm {
    static final int SUMS = 3;

    private static final double SMALL = 0x1p-400;
    private static final double BIG = 0x1p400;
    private static final double RESCALE = 0x1p600;

    private SafeNorm() {}

    /** Stores the sums for a vector, times some weights if there are any, from a place on. */
    static void squares(double[] x, double @Nullable [] weights, VectorLayout layout, double[] sums, int at) {
        double small = 0;
        double middle = 0;
        double big = 0;
        for (int i = VectorLayout.FIRST, end = layout.end(); i < end; i++) {
            double size = Math.abs(weights == null ? x[i] : weights[i] * x[i]);
            if (size > BIG) {
                big += (size / RESCALE) * (size / RESCALE);
            } else if (size < SMALL) {
                small += (size * RESCALE) * (size * RESCALE);
            } else {
                middle += size * size;
            }
        }
        sums[at] = small;
        sums[at + 1] = middle;
        sums[at + 2] = big;
    }

    /** {@return the norm, which is infinite if any entry was not finite} */
    static double of(double[] sums, int at) {
        double norm = sums[at] == 0 && sums[at + 2] == 0
                ? Math.sqrt(sums[at + 1])
                : Math.hypot(
                        Math.hypot(Math.sqrt(sums[at]) / RESCALE, Math.sqrt(sums[at + 1])),
                        Math.sqrt(sums[at + 2]) * RESCALE);
        return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm;
    }
}
