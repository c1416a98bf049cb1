package org.pipekrylov.internal.operator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Irregular rows, four of similar length at a time with their entries interleaved, so that four sums grow side by side
 * in one flat loop. A row without suitable company is spread over all four lanes.
 *
 * <p>The kernels on this format are scalar on purpose: hardware gathers measured slower than four plain loads.
 */
final class Bundles {
    static final int LANES = 4;

    /** Stands in the second lane of a bundle that holds a single row. */
    static final int SPREAD = -1;

    /** What ending a bundle costs, in steps of four entries. */
    private static final int BUNDLE_COST = 2;

    int count;

    /** For each lane of each bundle, the position of its row. */
    int[] rows;

    /** Where each bundle's entries start. One more follows the last, so that a kernel can look ahead. */
    int[] starts;

    int[] columns;
    double[] values;

    private final CompressedRows source;
    private final int columnShift;
    private long[] byLength = new long[0];

    /** Prepares to take rows from a source whose columns, plus the shift, are positions. */
    Bundles(CompressedRows source, int columnShift) {
        this.source = source;
        this.columnShift = columnShift;
        int bundles = source.rows() / LANES + 8;
        int entries = source.start[source.rows()];
        rows = new int[LANES * bundles];
        starts = new int[bundles + 2];
        columns = new int[entries + entries / 16 + 64];
        values = new double[columns.length];
    }

    /**
     * Appends source rows that may be computed in any order.
     *
     * @param positions where each source row's result goes, or null for the row's number plus the column shift
     */
    void add(int[] sourceRows, int from, int to, int @Nullable [] positions) {
        int size = to - from;
        if (byLength.length < size) {
            byLength = new long[size];
        }
        for (int i = 0; i < size; i++) {
            int row = sourceRows[from + i];
            byLength[i] = (long) -source.length(row) << Integer.SIZE | row;
        }
        Arrays.sort(byLength, 0, size);
        for (int next = 0; next < size; ) {
            int company = Math.min(LANES, size - next);
            int apart = 0;
            for (int lane = 0; lane < company; lane++) {
                apart += stepsAlone((int) byLength[next + lane]) + BUNDLE_COST;
            }
            int longest = (int) byLength[next];
            boolean together = Math.max(1, source.length(longest)) + BUNDLE_COST <= apart;
            int start = open(together ? Math.max(1, source.length(longest)) : stepsAlone(longest));
            for (int lane = 0; lane < (together ? company : 1); lane++) {
                int row = (int) byLength[next++];
                rows[LANES * (count - 1) + lane] = positions == null ? row + columnShift : positions[row];
                for (int k = 0; k < source.length(row); k++) {
                    int place = start + (together ? LANES * k + lane : k);
                    columns[place] = source.column[source.start[row] + k] + columnShift;
                    values[place] = source.value[source.start[row] + k];
                }
            }
            if (!together) {
                rows[LANES * (count - 1) + 1] = SPREAD;
            }
        }
    }

    /** {@return the bytes of the format itself} */
    double bytes() {
        return (double) starts[count] * (Integer.BYTES + Double.BYTES) + count * (LANES + 1.0) * Integer.BYTES;
    }

    private int stepsAlone(int row) {
        return Math.max(1, (source.length(row) + LANES - 1) / LANES);
    }

    /** Appends a bundle of padding: zeros that read {@link Layout#ZERO}, in rows that write nowhere. */
    private int open(int steps) {
        int start = starts[count];
        int end = Math.addExact(start, LANES * steps);
        if (end > columns.length) {
            columns = Arrays.copyOf(columns, Math.max(end, columns.length + columns.length / 4));
            values = Arrays.copyOf(values, columns.length);
        }
        if (LANES * (count + 1) > rows.length) {
            rows = Arrays.copyOf(rows, LANES * (count + count / 2));
            starts = Arrays.copyOf(starts, rows.length / LANES + 2);
        }
        Arrays.fill(columns, start, end, Layout.ZERO);
        Arrays.fill(rows, LANES * count, LANES * (count + 1), Layout.UNUSED);
        starts[++count] = end;
        return start;
    }
}
