package org.pipekrylov.internal.files.text;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.common.assembly.Assembly;

/** The entries of a file in the order read, with indices from 0. The arrays may be longer than {@link #count()}. */
public final class Triplets {
    private static final int BATCH = 1 << 16;

    private int rows;
    private int columns;
    private final int firstCapacity;
    private final int expected;
    private int[] row;
    private int[] column;
    private double[] value;
    private int count;
    private final @Nullable EntrySink sink;
    private boolean transposed;
    private int firstRow;
    private int firstColumn;

    /** Makes room for {@code capacity} entries at first, and for at most {@code expected}, unless it has a sink. */
    public Triplets(int rows, int columns, int capacity, int expected, @Nullable EntrySink sink) {
        this.rows = rows;
        this.columns = columns;
        this.expected = sink == null ? expected : BATCH;
        this.sink = sink;
        if (sink != null) {
            sink.restart();
        }
        firstCapacity = sink == null ? capacity : BATCH;
        row = new int[0];
        column = new int[0];
        value = new double[0];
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

    /** {@return how many rows at the start of those entries are to be dropped, before any exchange} */
    public int firstRow() {
        return firstRow;
    }

    /** {@return likewise, how many columns} */
    public int firstColumn() {
        return firstColumn;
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
            grow();
        }
        row[count] = i;
        column[count] = j;
        value[count++] = entry;
    }

    /** Makes the first room before an entry asks for it, so that workers clear the three arrays side by side. */
    public void makeRoom(Workers workers) {
        if (row.length == 0) {
            workers.pieces(3, array -> {
                switch (array) {
                    case 0 -> value = new double[firstCapacity];
                    case 1 -> row = new int[firstCapacity];
                    default -> column = new int[firstCapacity];
                }
            });
        }
    }

    /** Drops the entries, and keeps their room. */
    public void clear() {
        count = 0;
    }

    /** {@return the place of a piece's entries after these} They count as added, but are yet to be {@link #put}. */
    public int reserve(Triplets piece) {
        int place = count;
        if (sink == null) {
            while (row.length - count < piece.count) {
                grow();
            }
            count += piece.count;
        }
        return place;
    }

    /** Copies a piece's entries to their place. Without a sink, several threads may do so at once. */
    public void put(int place, Triplets piece) {
        if (sink == null) {
            System.arraycopy(piece.row, 0, row, place, piece.count);
            System.arraycopy(piece.column, 0, column, place, piece.count);
            System.arraycopy(piece.value, 0, value, place, piece.count);
        } else {
            for (int k = 0; k < piece.count; k++) {
                add(piece.row[k], piece.column[k], piece.value[k]);
            }
        }
    }

    public void addDense(int i, int j, double element) {
        if (isEntry(element)) {
            add(i, j, element);
        }
    }

    /** The zeros of a dense table are not entries. -0.0 is, so that vectors read back exactly. */
    static boolean isEntry(double element) {
        return Double.doubleToRawLongBits(element) != 0;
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

    /** Keeps so many rows and columns from a place on. With a sink, they must reach to the last. */
    public Triplets crop(int fromRow, int fromColumn, int height, int width) {
        drain();
        firstRow = fromRow;
        firstColumn = fromColumn;
        rows = height;
        columns = width;
        int all = count;
        count = 0;
        for (int k = 0; k < all; k++) {
            if (row[k] >= fromRow && column[k] >= fromColumn && column[k] - fromColumn < width) {
                add(row[k] - fromRow, column[k] - fromColumn, value[k]);
            }
        }
        return this;
    }

    public Triplets keepFirstColumn() {
        return crop(0, 0, rows, 1);
    }

    /**
     * {@return some form of the finished rows} That uses these entries up.
     *
     * @throws IllegalArgumentException if a sum overflows
     */
    public <T> T assemble(Function<Assembly, T> form) {
        try (Workers workers = Workers.forEntries(count)) {
            Assembly assembly = Assembly.ofOwnTriplets(workers, rows, columns, count, row, column, value);
            // What the assembly has no use for must not stay in the heap beside what it goes on to make.
            count = 0;
            resize(0);
            return form.apply(assembly.finish(1));
        }
    }

    private void grow() {
        if (row.length == expected) {
            throw new IllegalStateException("more than the " + expected + " entries that were expected");
        }
        resize(row.length < firstCapacity ? firstCapacity : (int) Math.min(2L * row.length + 2, expected));
    }

    private void resize(int capacity) {
        row = Arrays.copyOf(row, capacity);
        column = Arrays.copyOf(column, capacity);
        value = Arrays.copyOf(value, capacity);
    }
}
