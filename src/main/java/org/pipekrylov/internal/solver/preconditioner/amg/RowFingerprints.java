package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.stream.IntStream;
import org.agrona.collections.Hashing;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * Tells whether a level's matrix is still like the one that its transfers were made from. It keeps a number for some of
 * the rows: their entries over the diagonal, summed with weights that are random by column.
 */
final class RowFingerprints {
    /** One row in so many is looked at. The number is prime, lest it fit a grid's side or a node's size. */
    private static final int STRIDE = 7;
    /** A row has changed if its number has by this much, and a matrix if more than this share of them have. */
    private static final double CHANGE = 0.06;

    private static final double SHARE = 0.003;

    private final float[] numbers;

    RowFingerprints(DistributedMatrix a, double[] diagonal) {
        numbers = ArrayPool.floats((a.rows() + STRIDE - 1) / STRIDE);
        CompressedRows rows = a.localRows();
        for (int k = 0; k < numbers.length; k++) {
            int row = STRIDE * k;
            numbers[k] = diagonal[row] == 0 ? 0 : (float) (weightedSum(a, rows, row) / diagonal[row]);
        }
    }

    /** This is left to C1, so it finds an own column's global index without a call. */
    private static double weightedSum(DistributedMatrix a, CompressedRows rows, int row) {
        double sum = 0;
        for (int entry = rows.start[row], end = rows.start[row + 1]; entry < end; entry++) {
            int local = rows.column[entry];
            int column = local < rows.rows() ? a.first() + local : a.column(entry);
            sum += rows.value[entry] * Hashing.hash(column + 1);
        }
        return sum / Integer.MAX_VALUE;
    }

    /** All ranks ask together. */
    boolean differFrom(RowFingerprints other, Rank rank) {
        long changed = IntStream.range(0, numbers.length)
                .filter(k -> !(Math.abs(numbers[k] - other.numbers[k]) <= CHANGE))
                .count();
        double[] totals = rank.totals((double) changed, numbers.length);
        return totals[0] > SHARE * totals[1];
    }
}
