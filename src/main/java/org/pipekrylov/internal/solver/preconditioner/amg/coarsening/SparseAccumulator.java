package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/** A row that is a sum of multiples of others, each column once (Gustavson). */
final class SparseAccumulator {
    /** For each column, its place in the two arrays below, or 0 if the row lacks it. Their first place is unused. */
    private final int[] placeOf;

    private int[] columns = new int[256];
    private double[] sums = new double[256];
    private int count;

    SparseAccumulator(int width) {
        placeOf = ArrayPool.ints(width);
    }

    void add(int column, double value) {
        if (placeOf[column] == 0) {
            if (count + 1 == columns.length) {
                reserve(count + 1);
            }
            placeOf[column] = ++count;
            columns[count] = column;
            sums[count] = 0;
        }
        sums[placeOf[column]] += value;
    }

    /** Adds a row of one matrix times another matrix. */
    void addProduct(CompressedRows left, int row, CompressedRows right) {
        addRows(left.column, left.value, left.start[row], left.start[row + 1], right);
    }

    /** Adds another such row times a matrix, and empties that row. */
    void addProduct(SparseAccumulator left, CompressedRows right) {
        addRows(left.columns, left.sums, 1, 1 + left.count, right);
        left.clear();
    }

    void addRow(CompressedRows source, int row) {
        for (int entry = source.start[row]; entry < source.start[row + 1]; entry++) {
            add(source.column[entry], source.value[entry]);
        }
    }

    /** Appends the row to some others, and starts an empty one. */
    void moveTo(CompressedRows rows) {
        rows.reserve(count);
        System.arraycopy(columns, 1, rows.column, rows.entries(), count);
        System.arraycopy(sums, 1, rows.value, rows.entries(), count);
        rows.endRowAt(rows.entries() + count);
        clear();
    }

    /** Adds a stretch of some rows of a matrix, each times its factor. */
    private void addRows(int[] rows, double[] factors, int from, int to, CompressedRows right) {
        int[] starts = right.start;
        int[] column = right.column;
        double[] value = right.value;
        int[] places = placeOf;
        int length = count;
        for (int k = from; k < to; k++) {
            int entry = starts[rows[k]];
            int end = starts[rows[k] + 1];
            if (end - entry >= columns.length - length) {
                reserve(length + end - entry);
            }
            double factor = factors[k];
            double[] sum = sums;
            for (; entry < end; entry++) {
                int place = places[column[entry]];
                if (place == 0) {
                    places[column[entry]] = ++length;
                    columns[length] = column[entry];
                    sum[length] = factor * value[entry];
                } else {
                    sum[place] += factor * value[entry];
                }
            }
        }
        count = length;
    }

    private void reserve(int entries) {
        columns = Arrays.copyOf(columns, 1 + entries + entries / 2);
        sums = Arrays.copyOf(sums, columns.length);
    }

    private void clear() {
        int[] places = placeOf;
        int[] column = columns;
        for (int place = count; place > 0; place--) {
            places[column[place]] = 0;
        }
        count = 0;
    }
}
