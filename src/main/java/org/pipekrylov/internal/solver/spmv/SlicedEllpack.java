package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/**
 * Irregular rows, four of similar length at a time with their entries interleaved, so that four sums grow side by side.
 * That is a variant of the sliced ELLPACK format SELL-C-sigma (Kreutzer and others, 2014). Each slice is called a
 * <i>bundle</i> here, to tell it from {@link DiagonalSlices}. A row with no others of its length is spread over all
 * four lanes.
 *
 * <p>The format is one stream of steps, each of four columns and four values. A bundle ends in a step whose columns are
 * the complemented positions of its rows, and whose values are their factors. So a kernel is one flat loop over two
 * arrays, and needs few enough registers that C2 spills none in it. The kernels are scalar on purpose: hardware gathers
 * measured slower than four plain loads.
 */
public abstract class SlicedEllpack implements SparseKernel {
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

    public SlicedEllpack(Builder built) {
        starts = ArrayPool.copyOf(built.starts, built.count + 1);
        columns = built.columns;
        values = built.values;
        bytes = (double) starts[built.count] * (Integer.BYTES + Double.BYTES)
                + 2.0 * Double.BYTES * built.source.rows();
    }

    /** Takes the layout of others, with new values. */
    protected SlicedEllpack(SlicedEllpack layout, double[] values) {
        starts = layout.starts;
        columns = layout.columns;
        bytes = layout.bytes;
        this.values = values;
    }

    /**
     * {@return the values of some rows in this layout, unless they do not fit it} Their rows and columns are counted
     * from {@link VectorLayout#FIRST}.
     */
    protected final double @Nullable [] valuesOf(CompressedRows source, IntToDoubleFunction factorOf) {
        double[] fresh = ArrayPool.doubles(values.length);
        for (int bundle = 0; bundle < units(); bundle++) {
            if (!fill(bundle, source, factorOf, fresh)) {
                return null;
            }
        }
        return fresh;
    }

    private boolean fill(int bundle, CompressedRows source, IntToDoubleFunction factorOf, double[] fresh) {
        int last = starts[bundle + 1] - LANES;
        int stride = columns[last + 1] == SPREAD ? 1 : LANES;
        for (int lane = 0; lane < LANES && ~columns[last + lane] >= VectorLayout.FIRST; lane++) {
            int row = ~columns[last + lane] - VectorLayout.FIRST;
            for (int entry = source.start[row], end = source.start[row + 1], place = starts[bundle] + lane;
                    entry < end;
                    entry++, place += stride) {
                if (place >= last || columns[place] != source.column[entry] + VectorLayout.FIRST) {
                    return false;
                }
                fresh[place] = source.value[entry];
            }
            fresh[last + lane] = factorOf.applyAsDouble(row);
        }
        return true;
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
        private int[] byLength = {};
        private int[] places = {};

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
            starts = ArrayPool.ints(source.rows() / LANES + 8);
            columns = ArrayPool.ints(ArrayPool.capacity(room(least + least / 16 + 64)));
            values = ArrayPool.doubles(columns.length);
        }

        /** Appends rows that may be computed in any order. */
        public void add(int[] rows, int from, int to) {
            int size = to - from;
            sortByLength(rows, from, to);
            for (int next = 0; next < size; ) {
                next += bundle(next, Math.min(LANES, size - next));
            }
        }

        /** Puts the longest first, by counting. */
        private void sortByLength(int[] rows, int from, int to) {
            int longest = 0;
            for (int i = from; i < to; i++) {
                longest = Math.max(longest, source.length(rows[i]));
            }
            if (byLength.length < to - from || places.length < longest + 2) {
                byLength = new int[Math.max(byLength.length, to - from)];
                places = new int[Math.max(places.length, longest + 2)];
            }
            Arrays.fill(places, 0, longest + 2, 0);
            for (int i = from; i < to; i++) {
                places[longest - source.length(rows[i]) + 1]++;
            }
            for (int shorter = 0; shorter < longest; shorter++) {
                places[shorter + 1] += places[shorter];
            }
            for (int i = from; i < to; i++) {
                byLength[places[longest - source.length(rows[i])]++] = rows[i];
            }
        }

        /** Appends a bundle of some of the sorted rows, or of the first of them alone, and returns how many it took. */
        private int bundle(int first, int rowCount) {
            int apart = 0;
            for (int lane = 0; lane < rowCount; lane++) {
                apart += stepsAlone(byLength[first + lane]) + BUNDLE_COST;
            }
            int longest = byLength[first];
            boolean together = source.length(longest) + BUNDLE_COST <= apart;
            int start = open(together ? source.length(longest) : stepsAlone(longest));
            int last = starts[count] - LANES;
            int taken = together ? rowCount : 1;
            for (int lane = 0; lane < taken; lane++) {
                int row = byLength[first + lane];
                copy(row, start + lane, together ? LANES : 1);
                columns[last + lane] = ~positionOf.applyAsInt(row);
                values[last + lane] = factorOf.applyAsDouble(row);
            }
            if (!together) {
                columns[last + 1] = SPREAD;
            }
            return taken;
        }

        private void copy(int row, int start, int stride) {
            int[] fromColumns = source.column;
            double[] fromValues = source.value;
            int[] toColumns = columns;
            double[] toValues = values;
            int shift = columnShift;
            for (int entry = source.start[row], end = source.start[row + 1], place = start;
                    entry < end;
                    entry++, place += stride) {
                toColumns[place] = fromColumns[entry] + shift;
                toValues[place] = fromValues[entry];
            }
        }

        private int stepsAlone(int row) {
            return (source.length(row) + LANES - 1) / LANES;
        }

        /**
         * Appends a bundle of padding: zeros that read {@link VectorLayout#ZERO}, as in a new array, in rows that write
         * nowhere.
         */
        private int open(int steps) {
            int start = starts[count];
            int end = room(start + LANES * (steps + 1L));
            if (end > columns.length) {
                columns = ArrayPool.copyOf(columns, ArrayPool.capacity(end + end / 4L));
                values = ArrayPool.copyOf(values, columns.length);
            }
            if (count + 1 == starts.length) {
                starts = Arrays.copyOf(starts, count + count / 2);
            }

            for (int lane = 1; lane < LANES; lane++) {
                // Padding rows that shared a position would each wait for the one before.
                columns[end - LANES + lane] =
                        ~(VectorLayout.UNUSED + (count % 2 * (LANES - 1) + lane) % VectorLayout.UNUSED_COUNT);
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
