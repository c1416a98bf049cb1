package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/**
 * A column for each row of a square matrix, and scales that make those entries 1 in size.
 *
 * @param columnOf each column once
 */
@SuppressWarnings("ArrayRecordComponent")
record Transversal(int[] columnOf, double[] rowScales, double[] columnScales) {
    /** {@return the diagonal, with the same scales on both sides} */
    static Transversal diagonal(CompressedRows a) {
        double[] scales = new double[a.rows()];
        Arrays.fill(scales, 1);
        for (int row = 0; row < scales.length; row++) {
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                if (a.column[entry] == row && a.value[entry] != 0) {
                    scales[row] = 1 / Math.sqrt(Math.abs(a.value[entry]));
                }
            }
        }
        return new Transversal(IntStream.range(0, scales.length).toArray(), scales, scales);
    }
}
