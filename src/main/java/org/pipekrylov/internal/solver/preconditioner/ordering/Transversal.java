package org.pipekrylov.internal.solver.preconditioner.ordering;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/**
 * A column for each row of a square matrix, and scales that make those entries 1 in size.
 *
 * @param columnOf each column once
 */
@SuppressWarnings("ArrayRecordComponent")
public record Transversal(int[] columnOf, double[] rowScales, double[] columnScales) {
    /** Returns for each column the row that has it. */
    private int[] rowOf() {
        int[] rowOf = new int[columnOf.length];
        for (int row = 0; row < rowOf.length; row++) {
            rowOf[columnOf[row]] = row;
        }
        return rowOf;
    }

    /** {@return the scaled matrix, with each column in the place of the row that has it} */
    public CompressedRows applyTo(CompressedRows a) {
        int[] rowOf = rowOf();
        CompressedRows moved = new CompressedRows(a.rows(), a.entries());
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                int column = a.column[entry];
                moved.add(rowOf[column], rowScales[row] * (a.value[entry] * columnScales[column]));
            }
            moved.endRow();
        }
        return moved;
    }

    /** {@return the diagonal, with the same scales on both sides} */
    public static Transversal diagonal(CompressedRows a) {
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
