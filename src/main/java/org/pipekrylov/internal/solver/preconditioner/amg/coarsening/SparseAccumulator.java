package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.solver.matrix.CompressedRows;

/** A row that is a sum of multiples of others, each column once (Gustavson). */
final class SparseAccumulator {
    private final double[] sums;
    private final boolean[] present;

    private final int[] columns;
    private int count;

    SparseAccumulator(int width) {
        sums = new double[width];
        present = new boolean[width];
        columns = new int[width];
    }

    void add(int column, double value) {
        if (!present[column]) {
            present[column] = true;
            columns[count++] = column;
        }
        sums[column] += value;
    }

    /** Adds a row of one matrix times another matrix. */
    void addProduct(CompressedRows left, int row, CompressedRows right) {
        for (int entry = left.start[row], end = left.start[row + 1]; entry < end; entry++) {
            addRow(left.value[entry], right, left.column[entry]);
        }
    }

    /** Adds another such row times a matrix, and empties that row. */
    void addProduct(SparseAccumulator left, CompressedRows right) {
        for (int k = 0; k < left.count; k++) {
            addRow(left.take(left.columns[k]), right, left.columns[k]);
        }
        left.count = 0;
    }

    void addRow(double factor, CompressedRows source, int row) {
        int[] from = source.column;
        double[] values = source.value;
        int length = count;
        for (int entry = source.start[row], end = source.start[row + 1]; entry < end; entry++) {
            int column = from[entry];
            if (!present[column]) {
                present[column] = true;
                columns[length++] = column;
            }
            sums[column] += factor * values[entry];
        }
        count = length;
    }

    void scale(double factor) {
        for (int k = 0; k < count; k++) {
            sums[columns[k]] *= factor;
        }
    }

    /** Appends the row to some others, and starts an empty one. */
    void moveTo(CompressedRows rows) {
        rows.reserve(count);
        for (int k = 0; k < count; k++) {
            rows.add(columns[k], take(columns[k]));
        }
        rows.endRow();
        count = 0;
    }

    private double take(int column) {
        double sum = sums[column];
        sums[column] = 0;
        present[column] = false;
        return sum;
    }
}
