package org.pipekrylov.internal.fabric.measure;

import java.util.Arrays;

/** The latest values of a series, in bounded memory. For one thread. */
public final class Samples {
    private final double[] values;
    private long added;

    /** Makes room for a number of values, which must be a power of two. */
    Samples(int capacity) {
        if (Integer.bitCount(capacity) != 1) {
            throw new IllegalArgumentException("capacity must be a power of two, not " + capacity);
        }
        values = new double[capacity];
    }

    void add(double value) {
        values[(int) added++ & (values.length - 1)] = value;
    }

    /** {@return the values kept} The oldest comes first. */
    double[] kept() {
        double[] kept = new double[(int) Math.min(added, values.length)];
        for (int index = 0; index < kept.length; index++) {
            kept[index] = values[(int) (added - kept.length + index) & (values.length - 1)];
        }
        return kept;
    }

    /** Raises each of some values to the one kept at its place, of which there must be one. */
    void raise(double[] largest) {
        long oldest = Math.max(0, added - values.length);
        for (int index = 0; index < largest.length; index++) {
            largest[index] = Math.max(largest[index], values[(int) (oldest + index) & (values.length - 1)]);
        }
    }

    /** {@return the median, or 0 of no values} */
    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** {@return the quantile, interpolated between neighbours, or 0 of no values} */
    public static double quantile(double[] values, double fraction) {
        if (values.length == 0) {
            return 0;
        }
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double position = fraction * (sorted.length - 1);
        int below = (int) position;
        int above = Math.min(below + 1, sorted.length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }
}
