package org.pipekrylov.internal.operator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A triangular solve. Taken in their natural order, rows each wait for the one before, and the CPU idles. So rows that
 * do not depend on each other are scheduled side by side, which changes no result.
 */
final class Substitution implements Piece {
    /** Rows in one step of the schedule: enough to cover the latency of a row, few enough to stream. */
    private static final int ROWS_PER_STEP = 8;

    private final int count;
    private final int[] rows;
    private final int[] starts;
    private final int[] columns;
    private final double[] values;
    private final double @Nullable [] reciprocals;
    private final double bytes;

    /**
     * Prepares a solve with a strictly lower or strictly upper triangle and a diagonal.
     *
     * @param reciprocals of the diagonal, by position, or null if it is all ones
     */
    Substitution(CompressedRows triangle, boolean lower, double @Nullable [] reciprocals) {
        Bundles bundles = new Bundles(triangle, Layout.FIRST);
        int[] step = schedule(triangle, lower);
        int[] next = new int[step.length + 1];
        for (int each : step) {
            next[each + 1]++;
        }
        for (int i = 0; i < step.length; i++) {
            next[i + 1] += next[i];
        }
        int[] order = new int[step.length];
        for (int row = 0; row < step.length; row++) {
            order[next[step[row]]++] = row;
        }
        for (int each = 0, from = 0; from < order.length; from = next[each++]) {
            bundles.add(order, from, next[each], null);
        }
        this.count = bundles.count;
        this.rows = bundles.rows;
        this.starts = bundles.starts;
        this.columns = bundles.columns;
        this.values = bundles.values;
        this.reciprocals = reciprocals;
        this.bytes = bundles.bytes() + (reciprocals == null ? 2.0 : 3.0) * Double.BYTES * step.length;
    }

    @Override
    public int units() {
        return count;
    }

    @Override
    public double bytes() {
        return bytes;
    }

    /** Solves for some bundles, after all earlier ones. The two vectors may be the same. */
    @Override
    public void apply(double[] in, double[] out, int fromUnit, int toUnit) {
        int bundle = fromUnit;
        int bundleEnd = starts[bundle + 1];
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int k = starts[fromUnit], end = starts[toUnit]; k < end; k += Bundles.LANES) {
            sum0 += values[k] * out[columns[k]];
            sum1 += values[k + 1] * out[columns[k + 1]];
            sum2 += values[k + 2] * out[columns[k + 2]];
            sum3 += values[k + 3] * out[columns[k + 3]];
            if (k + Bundles.LANES == bundleEnd) {
                int lane = Bundles.LANES * bundle;
                if (rows[lane + 1] == Bundles.SPREAD) {
                    finish(in, out, rows[lane], (sum0 + sum1) + (sum2 + sum3));
                } else {
                    finish(in, out, rows[lane], sum0);
                    finish(in, out, rows[lane + 1], sum1);
                    finish(in, out, rows[lane + 2], sum2);
                    finish(in, out, rows[lane + 3], sum3);
                }
                sum0 = 0;
                sum1 = 0;
                sum2 = 0;
                sum3 = 0;
                bundleEnd = starts[++bundle + 1];
            }
        }
    }

    private void finish(double[] in, double[] out, int row, double sum) {
        out[row] = reciprocals == null ? in[row] - sum : (in[row] - sum) * reciprocals[row];
    }

    /** Gives each row the earliest step that follows those of the rows it needs and still has room. */
    private static int[] schedule(CompressedRows triangle, boolean lower) {
        int size = triangle.rows();
        int[] step = new int[size];
        byte[] taken = new byte[size + 1];
        // Leads from a full step towards the next one with room.
        int[] skip = new int[size + 2];
        Arrays.setAll(skip, i -> i);
        for (int i = 0; i < size; i++) {
            int row = lower ? i : size - 1 - i;
            int chosen = 0;
            for (int entry = triangle.start[row]; entry < triangle.start[row + 1]; entry++) {
                chosen = Math.max(chosen, step[triangle.column[entry]] + 1);
            }
            while (skip[chosen] != chosen) {
                skip[chosen] = skip[skip[chosen]];
                chosen = skip[chosen];
            }
            step[row] = chosen;
            if (++taken[chosen] == ROWS_PER_STEP) {
                skip[chosen] = chosen + 1;
            }
        }
        return step;
    }
}
