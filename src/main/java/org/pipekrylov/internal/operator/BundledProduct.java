package org.pipekrylov.internal.operator;

import java.util.Arrays;

/** SpMV for the rows that have too little in common with their neighbours to form {@link DiagonalSlices}. */
final class BundledProduct implements Piece {
    /** Rows are sorted by length within windows of this many, which keeps their columns close in the cache. */
    private static final int WINDOW = 1024;

    private final int count;
    private final int[] rows;
    private final int[] starts;
    private final int[] columns;
    private final double[] values;
    private final double bytes;

    BundledProduct(LocalRows block, int[] blockRows) {
        Bundles bundles = new Bundles(block.select(blockRows), 0);
        int[] all = new int[blockRows.length];
        int[] positions = new int[blockRows.length];
        Arrays.setAll(all, i -> i);
        Arrays.setAll(positions, i -> Layout.FIRST + blockRows[i]);
        for (int from = 0; from < all.length; from += WINDOW) {
            bundles.add(all, from, Math.min(all.length, from + WINDOW), positions);
        }
        count = bundles.count;
        rows = bundles.rows;
        starts = bundles.starts;
        columns = bundles.columns;
        values = bundles.values;
        bytes = bundles.bytes() + 2.0 * Double.BYTES * blockRows.length;
    }

    @Override
    public int units() {
        return count;
    }

    @Override
    public double bytes() {
        return bytes;
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        int bundle = fromUnit;
        int bundleEnd = starts[bundle + 1];
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int k = starts[fromUnit], end = starts[toUnit]; k < end; k += Bundles.LANES) {
            sum0 += values[k] * x[columns[k]];
            sum1 += values[k + 1] * x[columns[k + 1]];
            sum2 += values[k + 2] * x[columns[k + 2]];
            sum3 += values[k + 3] * x[columns[k + 3]];
            if (k + Bundles.LANES == bundleEnd) {
                int lane = Bundles.LANES * bundle;
                if (rows[lane + 1] == Bundles.SPREAD) {
                    y[rows[lane]] = (sum0 + sum1) + (sum2 + sum3);
                } else {
                    y[rows[lane]] = sum0;
                    y[rows[lane + 1]] = sum1;
                    y[rows[lane + 2]] = sum2;
                    y[rows[lane + 3]] = sum3;
                }
                sum0 = 0;
                sum1 = 0;
                sum2 = 0;
                sum3 = 0;
                bundleEnd = starts[++bundle + 1];
            }
        }
    }
}
