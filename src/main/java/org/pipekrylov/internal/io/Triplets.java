package org.pipekrylov.internal.io;

import java.util.Arrays;

/** The entries of a file in the order read, with indices from 0. The arrays may be longer than {@link #count()}. */
public final class Triplets {
    private int rows;
    private int columns;
    private final int expected;
    private int[] row;
    private int[] column;
    private double[] value;
    private int count;

    /** Starts with room for {@code capacity} entries, and grows as they come, to at most {@code expected}. */
    Triplets(int rows, int columns, int capacity, int expected) {
        this.rows = rows;
        this.columns = columns;
        this.expected = expected;
        row = new int[capacity];
        column = new int[capacity];
        value = new double[capacity];
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public int count() {
        return count;
    }

    public int[] row() {
        return row;
    }

    public int[] column() {
        return column;
    }

    public double[] value() {
        return value;
    }

    void add(int i, int j, double entry) {
        if (count == row.length) {
            int capacity = (int) Math.min(2L * count + 2, expected);
            row = Arrays.copyOf(row, capacity);
            column = Arrays.copyOf(column, capacity);
            value = Arrays.copyOf(value, capacity);
        }
        row[count] = i;
        column[count] = j;
        value[count++] = entry;
    }

    /** Adds the next element of a column whose length no header gave. */
    void append(double entry) {
        add(rows++, 0, entry);
    }

    Triplets transposeInPlace() {
        int[] oldRow = row;
        row = column;
        column = oldRow;
        int oldRows = rows;
        rows = columns;
        columns = oldRows;
        return this;
    }

    Triplets keepFirstColumn() {
        int all = count;
        count = 0;
        columns = 1;
        for (int k = 0; k < all; k++) {
            if (column[k] == 0) {
                add(row[k], 0, value[k]);
            }
        }
        return this;
    }
}
