package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/**
 * How large the entries are that a user has given to a solve, on all ranks.
 *
 * @param finite whether all are, in b and in the first guess
 * @param largest the exponent of the largest entry of b
 * @param smallest that of the smallest that is not zero
 */
record Magnitudes(boolean finite, int largest, int smallest) {
    /** All ranks take them together, in one reduction. */
    static Magnitudes of(Rank rank, VectorLayout layout, double[] b, double @Nullable [] guess) {
        int[] own = exponents(b, layout);
        double[] all = rank.maxima(own[0], -own[1], guess == null ? 0 : exponents(guess, layout)[0]);
        return new Magnitudes(Math.max(all[0], all[2]) <= Double.MAX_EXPONENT, (int) all[0], (int) -all[1]);
    }

    /** The bits of sizes are in the sizes' order, with infinity and NaN last. */
    private static int[] exponents(double[] vector, VectorLayout layout) {
        long largest = 0;
        long smallest = Double.doubleToRawLongBits(Double.MAX_VALUE);
        for (int i = VectorLayout.FIRST, end = layout.end(); i < end; i++) {
            long size = Double.doubleToRawLongBits(vector[i]) & Long.MAX_VALUE;
            largest = size > largest ? size : largest;
            smallest = size < smallest && size != 0 ? size : smallest;
        }
        return new int[] {
            Math.getExponent(Double.longBitsToDouble(largest)), Math.getExponent(Double.longBitsToDouble(smallest))
        };
    }
}
