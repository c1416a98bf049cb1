package org.pipekrylov.matrix;

/**
 * An immutable real sparse matrix in compressed rows. Indices start at 0. Within a row the columns ascend and none
 * repeats, and every value is finite.
 */
public final class SparseMatrix {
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
}
