package org.pipekrylov.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.common.assembly.Assembly;
import org.pipekrylov.internal.common.assembly.StoredRows;

/**
 * An immutable real sparse matrix in compressed rows. Indices start at 0. Within a row the columns ascend and none
 * repeats, and every value is finite.
 */
public final class SparseMatrix {
    static {
        StoredRows.grant(matrix -> ((SparseMatrix) matrix).stored(), SparseMatrix::of);
    }

    private final int columns;
    private final int[] rowStart;
    private final int[] column;
    private final double[] value;

    /** Takes ownership of arrays that already have the form that the class promises. */
    SparseMatrix(int columns, int[] rowStart, int[] column, double[] value) {
        this.columns = columns;
        this.rowStart = rowStart;
        this.column = column;
        this.value = value;
    }

    static SparseMatrix of(Assembly finished) {
        return new SparseMatrix(finished.columns(), finished.rowStart(), finished.column(), finished.value());
    }

    private StoredRows stored() {
        return new StoredRows(rowStart, column, value);
    }

    /**
     * {@return a matrix with {@code value[k]} in row {@code row[k]} and column {@code column[k]}} The entries may come
     * in any order. Those that share a position are summed in the order given, and zeros stay stored. The arrays are
     * copied, in linear time.
     *
     * @param rows the number of rows
     * @param columns the number of columns
     * @param row each entry's row, from 0
     * @param column each entry's column, from 0
     * @param value each entry's value
     * @throws IllegalArgumentException if the lengths differ, an index is out of range, or a value or sum is not finite
     */
    public static SparseMatrix fromTriplets(int rows, int columns, int[] row, int[] column, double[] value) {
        try (Workers workers = Workers.forEntries(value.length)) {
            InputChecks.triplets(workers, rows, columns, row, column, value);
            return of(Assembly.ofTriplets(workers, rows, columns, row, column, value)
                    .finish(0));
        }
    }

    /**
     * {@return a matrix from compressed rows} Within a row the entries may come in any order. Those that share a
     * position are summed in the order given, and zeros stay stored. The arrays are copied, in linear time.
     *
     * @param rows the number of rows
     * @param columns the number of columns
     * @param rowStart {@code rows + 1} offsets that rise from 0 to the number of entries
     * @param column each entry's column, from 0
     * @param value each entry's value
     * @throws IllegalArgumentException if the lengths disagree, an offset or index is out of range, or a value or sum
     *     is not finite
     */
    public static SparseMatrix fromCsr(int rows, int columns, int[] rowStart, int[] column, double[] value) {
        try (Workers workers = Workers.forEntries(value.length)) {
            InputChecks.compressedRows(workers, rows, columns, rowStart, column, value);
            return of(Assembly.ofRows(workers, columns, rowStart, column, value).finish(0));
        }
    }

    /** {@return the number of rows} */
    public int rows() {
        return rowStart.length - 1;
    }

    /** {@return the number of columns} */
    public int columns() {
        return columns;
    }

    /** {@return the number of stored entries, stored zeros included} */
    public int entries() {
        return rowStart[rows()];
    }

    /**
     * {@return the number of a row's first entry} The row ends before {@code rowStart(row + 1)}.
     *
     * @param row from 0 to {@link #rows()}, inclusive
     */
    public int rowStart(int row) {
        return rowStart[row];
    }

    /**
     * {@return the column of an entry}
     *
     * @param entry from 0 to {@link #entries()}, exclusive
     */
    public int column(int entry) {
        return column[entry];
    }

    /**
     * {@return the value of an entry}
     *
     * @param entry from 0 to {@link #entries()}, exclusive
     */
    public double value(int entry) {
        return value[entry];
    }

    /**
     * {@return the value at a position, or 0 if none is stored there}
     *
     * @param row from 0 to {@link #rows()}, exclusive
     * @param column from 0 to {@link #columns()}, exclusive
     * @throws IndexOutOfBoundsException if the position is outside the matrix
     */
    public double get(int row, int column) {
        Objects.checkIndex(row, rows());
        Objects.checkIndex(column, columns);
        int entry = Arrays.binarySearch(this.column, rowStart[row], rowStart[row + 1], column);
        return entry < 0 ? 0 : value[entry];
    }

    /**
     * {@return the product of this matrix and a vector, in a new array}
     *
     * @param x one value for each column
     * @throws IllegalArgumentException if {@code x} has another length
     */
    public double[] multiply(double[] x) {
        if (x.length != columns) {
            throw new IllegalArgumentException(
                    "x has " + x.length + " values, but the matrix has " + columns + " columns");
        }
        double[] y = new double[rows()];
        for (int i = 0; i < y.length; i++) {
            double sum = 0;
            for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
                sum += value[k] * x[column[k]];
            }
            y[i] = sum;
        }
        return y;
    }

    /** {@return the transpose, as a new matrix} */
    public SparseMatrix transpose() {
        int[] row = new int[entries()];
        try (Workers workers = Workers.forEntries(row.length)) {
            workers.ranges(rows(), (worker, from, to) -> {
                for (int i = from; i < to; i++) {
                    Arrays.fill(row, rowStart[i], rowStart[i + 1], i);
                }
            });
            return of(Assembly.ofTriplets(
                            workers,
                            /* rows= */ columns,
                            /* columns= */ rows(),
                            /* row= */ column,
                            /* column= */ row,
                            value)
                    .finish(0));
        }
    }

    /** {@return the size and the number of entries, in a form that may change} */
    @Override
    public String toString() {
        return "SparseMatrix[" + rows() + " x " + columns + ", " + entries() + " entries]";
    }
}
