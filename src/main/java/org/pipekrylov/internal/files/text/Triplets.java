package org.pipekrylov.internal.files.text;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The entries of a file in the order read, with indices from 0. The arrays may be longer than {@link #count()}. */
public final class Triplets {
    private static final int BATCH = 1 << 16;

    private int rows;
    private int columns;
    private final int expected;
    private int[] row;
    private int[] column;
    private double[] value;
    private int count;
    private final @Nullable EntrySink sink;
    private boolean transposed;
    private boolean firstColumnOnly;

    /** Starts with room for {@code capacity} entries, and grows to at most {@code expected}, unless it has a sink. */
    public Triplets(int rows, int columns, int capacity, int expected, @Nullable EntrySink sink) {
        this.rows = rows;
        this.columns = columns;
        this.expected = sink == null ? expected : BATCH;
        this.sink = sink;
        if (sink != null) {
            sink.restart();
        }
        row = new int[sink == null ? capacity : BATCH];
        column = new int[row.length];
        value = new double[row.length];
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

    /** {@return whether the entries that went to a sink have their row and column exchanged} */
    public boolean transposed() {
        return transposed;
    }

    /** {@return whether those of them beyond the first column are to be dropped} */
    public boolean firstColumnOnly() {
        return firstColumnOnly;
    }

    /** Passes the entries held to the sink, if there is one. */
    public void drain() {
        if (sink != null && count > 0) {
            sink.take(row, column, value, count);
            count = 0;
        }
    }

    public void add(int i, int j, double entry) {
        if (count == row.length) {
            drain();
        }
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
    public void append(double entry) {
        add(rows++, 0, entry);
    }

    public Triplets transposeInPlace() {
        drain();
        transposed = true;
        int[] oldRow = row;
        row = column;
        column = oldRow;
        int oldRows = rows;
        rows = columns;
        columns = oldRows;
        return this;
    }

    public Triplets keepFirstColumn() {
        drain();
        firstColumnOnly = true;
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
