package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.spmv.SlicedEllpack;

/**
 * A triangular solve. Taken in their natural order, rows each wait for the one before, and the CPU idles. So rows that
 * do not depend on each other are scheduled side by side, which changes no result.
 */
final class TriangularSolve extends SlicedEllpack {
    /** Up to this many rows, the two vectors stay in a core's own cache in whatever order they are visited. */
    private static final int CACHED_ROWS = 1 << 15;

    /** Rows in one step of the schedule: with many to choose from, bundles need little padding. */
    private static final int CACHED_ROWS_PER_STEP = 32;

    /** Otherwise each row of a step starts a stream from memory, and the prefetcher follows only a few. */
    private static final int STREAMED_ROWS_PER_STEP = LANES;

    private final WorkKind kind;

    private TriangularSolve(Builder built, int rows) {
        super(built);
        kind = rows <= CACHED_ROWS ? WorkKind.TRIANGULAR_SOLVES : WorkKind.STREAMED_SOLVES;
    }

    private TriangularSolve(TriangularSolve schedule, double[] values) {
        super(schedule, values);
        kind = schedule.kind;
    }

    /**
     * {@return a solve with a strictly lower or strictly upper triangle and a diagonal}
     *
     * @param reciprocal of a row's diagonal entry
     * @param earlier one whose schedule is taken if the pattern is the same
     */
    static TriangularSolve of(
            CompressedRows triangle, boolean lower, IntToDoubleFunction reciprocal, @Nullable TriangularSolve earlier) {
        double[] values = earlier == null ? null : earlier.valuesOf(triangle, reciprocal);
        return earlier == null || values == null
                ? new TriangularSolve(scheduled(triangle, lower, reciprocal), triangle.rows())
                : new TriangularSolve(earlier, values);
    }

    @Override
    public WorkKind kind() {
        return kind;
    }

    /** Solves for some bundles, after all earlier ones. The two vectors may be the same. */
    @Override
    public void apply(double[] in, double[] out, int fromUnit, int toUnit) {
        int[] columns = this.columns;
        double[] values = this.values;
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int k = starts[fromUnit], end = starts[toUnit]; k < end; k += LANES) {
            int first = columns[k];
            if (first >= 0) {
                sum0 += values[k] * out[first];
                sum1 += values[k + 1] * out[columns[k + 1]];
                sum2 += values[k + 2] * out[columns[k + 2]];
                sum3 += values[k + 3] * out[columns[k + 3]];
                continue;
            }
            if (columns[k + 1] == SPREAD) {
                finish(in, out, ~first, (sum0 + sum1) + (sum2 + sum3), values[k]);
            } else {
                finish(in, out, ~first, sum0, values[k]);
                finish(in, out, ~columns[k + 1], sum1, values[k + 1]);
                finish(in, out, ~columns[k + 2], sum2, values[k + 2]);
                finish(in, out, ~columns[k + 3], sum3, values[k + 3]);
            }
            sum0 = 0;
            sum1 = 0;
            sum2 = 0;
            sum3 = 0;
        }
    }

    private static void finish(double[] in, double[] out, int row, double sum, double reciprocal) {
        out[row] = (in[row] - sum) * reciprocal;
    }

    private static Builder scheduled(CompressedRows triangle, boolean lower, IntToDoubleFunction reciprocal) {
        int[] step = schedule(triangle, lower);
        int[] next = ArrayPool.ints(step.length + 1);
        for (int each : step) {
            next[each + 1]++;
        }
        for (int i = 0; i < step.length; i++) {
            next[i + 1] += next[i];
        }
        int[] order = ArrayPool.ints(step.length);
        for (int row = 0; row < step.length; row++) {
            order[next[step[row]]++] = row;
        }
        Builder builder = new Builder(triangle, VectorLayout.FIRST, row -> VectorLayout.FIRST + row, reciprocal);
        for (int each = 0, from = 0; from < order.length; from = next[each++]) {
            builder.add(order, from, next[each]);
        }
        return builder;
    }

    /** Gives each row the earliest step that follows those of the rows it needs and still has room. */
    private static int[] schedule(CompressedRows triangle, boolean lower) {
        int size = triangle.rows();
        int rowsPerStep = size <= CACHED_ROWS ? CACHED_ROWS_PER_STEP : STREAMED_ROWS_PER_STEP;
        int[] step = ArrayPool.ints(size);
        byte[] taken = ArrayPool.bytes(size + 1);
        // Leads from a full step towards the next one with room.
        int[] skip = ArrayPool.ints(size + 2);
        for (int i = 0; i < skip.length; i++) {
            skip[i] = i;
        }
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
            if (++taken[chosen] == rowsPerStep) {
                skip[chosen] = chosen + 1;
            }
        }
        return step;
    }
}
