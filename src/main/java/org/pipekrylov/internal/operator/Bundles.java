package org.pipekrylov.internal.operator;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Irregular rows, four of similar length at a time with their entries interleaved, so that four sums grow side by side.
 * A row without suitable company is spread over all four lanes.
 *
 * <p>The format is one stream of steps, each of four columns and four values. A bundle ends in a step whose columns are
 * the complemented positions of its rows, and whose values are their factors. So a kernel is one flat loop over two
 * arrays, and needs few enough registers that C2 spills none in it. The kernels are scalar on purpose: hardware gathers
 * measured slower than four plain loads.
 */
public abstract class Bundles implements Piece {
    public static final int LANES = 4;

    /** Stands in the second lane of the last step of a bundle that holds a single row. */
    public static final int SPREAD = 0;

    /** What ending a bundle costs, in steps. */
    private static final int BUNDLE_COST = 2;

    /** Where each bundle starts in the stream, and then its end. */
    public final int[] starts;

    public final int[] columns;
    public final double[] values;
    private final double bytes;

    public Bundles(Builder built) {
        starts = Arrays.copyOf(built.starts, built.count + 1);
        columns = built.columns;
        values = built.values;
        bytes = (double) starts[built.count] * (Integer.BYTES + Double.BYTES)
                + 2.0 * Double.BYTES * built.source.rows();
    }

    @Override
    public final int units() {
        return starts.length - 1;
    }

    @Override
    public final double bytes() {
        return bytes;
    }

    /** Lays out the rows of a source. */
    public static final class Builder {
        private final CompressedRows source;
        private final int columnShift;
        private final IntUnaryOperator positionOf;
        private final IntToDoubleFunction factorOf;
        private int count;
        private int[] starts;
        private int[] columns;
        private double[] values;
        private long[] byLength = {};

        /**
         * Prepares to take rows.
         *
         * @param columnShift turns the source's columns into positions
         * @param positionOf where a row's result goes
         * @param factorOf what a kernel may multiply that result by
         */
        public Builder(
                CompressedRows source, int columnShift, IntUnaryOperator positionOf, IntToDoubleFunction factorOf) {
            this.source = source;
            this.columnShift = columnShift;
            this.positionOf = positionOf;
            this.factorOf = factorOf;
            long least = (long) source.start[source.rows()] + source.rows();
            starts = new int[source.rows() / LANES + 8];
            columns = new int[room(least + least / 16 + 64)];
            values = new double[columns.length];
        }

        /** Appends rows that may be computed in any order. */
        public void add(int[] rows, int from, int to) {
            int size = to - from;
            if (byLength.length < size) {
                byLength = new long[size];
            }
            for (int i = 0; i < size; i++) {
                byLength[i] = (long) -source.length(rows[from + i]) << Integer.SIZE | rows[from + i];
            }
            Arrays.sort(byLength, 0, size);
            for (int next = 0; next < size; ) {
                int company = Math.min(LANES, size - next);
                int apart = 0;
                for (int lane = 0; lane < company; lane++) {
                    apart += stepsAlone((int) byLength[next + lane]) + BUNDLE_COST;
                }
                int longest = (int) byLength[next];
                boolean together = source.length(longest) + BUNDLE_COST <= apart;
                int start = open(together ? source.length(longest) : stepsAlone(longest));
                int last = starts[count] - LANES;
                for (int lane = 0; lane < (together ? company : 1); lane++) {
                    int row = (int) byLength[next++];
                    for (int k = 0; k < source.length(row); k++) {
                        int place = start + (together ? LANES * k + lane : k);
                        columns[place] = source.column[source.start[row] + k] + columnShift;
                        values[place] = source.value[source.start[row] + k];
                    }
                    columns[last + lane] = ~positionOf.applyAsInt(row);
                    values[last + lane] = factorOf.applyAsDouble(row);
                }
                if (!together) {
                    columns[last + 1] = SPREAD;
                }
            }
        }

        private int stepsAlone(int row) {
            return (source.length(row) + LANES - 1) / LANES;
        }

        /** Appends a bundle of padding: zeros that read {@link Layout#ZERO}, in rows that write nowhere. */
        private int open(int steps) {
            int start = starts[count];
            int end = room(start + LANES * (steps + 1L));
            if (end > columns.length) {
                columns = Arrays.copyOf(columns, (int) Math.min(Integer.MAX_VALUE - 16, end + end / 4L));
                values = Arrays.copyOf(values, columns.length);
            }
            if (count + 1 == starts.length) {
                starts = Arrays.copyOf(starts, count + count / 2);
            }
            Arrays.fill(columns, start, end - LANES, Layout.ZERO);
            for (int lane = 1; lane < LANES; lane++) {
                // Padding rows that shared a position would each wait for the one before.
                columns[end - LANES + lane] = ~(Layout.UNUSED + (count % 2 * (LANES - 1) + lane) % Layout.UNUSED_COUNT);
            }
            starts[++count] = end;
            return start;
        }

        private static int room(long entries) {
            if (entries > Integer.MAX_VALUE - 16) {
                throw new IllegalArgumentException("a rank's block has too many entries for one array; use more ranks");
            }
            return (int) entries;
        }
    }
}
