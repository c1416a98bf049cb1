package org.pipekrylov.internal.solve;

import org.pipekrylov.internal.operator.Layout;

/** A 2-norm that neither overflows nor underflows, from three sums of squares that add up across ranks (Blue). */
final class Norm {
    static final int SUMS = 3;

    private static final double SMALL = 0x1p-400;
    private static final double BIG = 0x1p400;
    private static final double RESCALE = 0x1p600;

    private Norm() {}

    static void squares(double[] x, Layout layout, double[] sums) {
        double small = 0;
        double middle = 0;
        double big = 0;
        for (int i = Layout.FIRST, end = layout.end(); i < end; i++) {
            double size = Math.abs(x[i]);
            if (size > BIG) {
                big += (size / RESCALE) * (size / RESCALE);
            } else if (size < SMALL) {
                small += (size * RESCALE) * (size * RESCALE);
            } else {
                middle += size * size;
            }
        }
        sums[0] = small;
        sums[1] = middle;
        sums[2] = big;
    }

    /** {@return the norm, which is infinite if any entry was not finite} */
    static double of(double[] sums) {
        double norm =
                Math.hypot(Math.hypot(Math.sqrt(sums[0]) / RESCALE, Math.sqrt(sums[1])), Math.sqrt(sums[2]) * RESCALE);
        return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm;
    }
}
