package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import org.pipekrylov.internal.common.ArrayPool;

/** Plain compressed rows, filled row by row. Only set-up calls their methods; a kernel takes the arrays. */
public final class CompressedRows {
    public final int[] start;
    public int[] column;
    public double[] value;
    private int rows;
    private int entries;

    public CompressedRows(int rowCapacity, int entryCapacity) {
        start = ArrayPool.ints(rowCapacity + 1);
        column = ArrayPool.ints(ArrayPool.capacity(entryCapacity));
        value = ArrayPool.doubles(column.length);
    }

    /** Makes room for so many more entries, which may replace the two arrays. */
    public void reserve(int more) {
        if (more > column.length - entries) {
            grow(more);
        }
    }

    /** Apart, so that C1 finds the rest small enough to inline. */
    private void grow(int more) {
        if (more > Integer.MAX_VALUE - 16 - entries) {
            throw new IllegalArgumentException(
                    "a rank's part of the preconditioner has too many entries for one array; use more ranks");
        }
        column = ArrayPool.copyOf(column, ArrayPool.capacity(entries + entries / 2L + more));
        value = ArrayPool.copyOf(value, column.length);
    }

    /** {@return a copy that can take so many more rows} */
    public CompressedRows withRoomFor(int moreRows) {
        CompressedRows copy = new CompressedRows(rows + moreRows, 0);
        System.arraycopy(start, 0, copy.start, 0, rows + 1);
        // The copy only adds entries behind these, so the arrays can be shared.
        copy.column = column;
        copy.value = value;
        copy.rows = rows;
        copy.entries = entries;
        return copy;
    }

    /** {@return rows with the same columns, which are shared, and other values} */
    public CompressedRows withValues(double[] others) {
        CompressedRows copy = withRoomFor(0);
        copy.value = others;
        return copy;
    }

    public int entries() {
        return entries;
    }

    public void add(int entryColumn, double entryValue) {
        column[entries] = entryColumn;
        value[entries++] = entryValue;
    }

    /** Appends a row of some others. */
    public void append(CompressedRows source, int row) {
        int length = source.length(row);
        reserve(length);
        copy(source, source.start[row], entries, length);
        endRowAt(entries + length);
    }

    public void endRow() {
        start[++rows] = entries;
    }

    /** Ends a row whose entries have been written straight into the arrays, up to a place. */
    public void endRowAt(int end) {
        entries = end;
        endRow();
    }

    /**
     * Drops all but so many rows, and puts others in place of some of those. It moves entries within the arrays, which
     * no other rows may share.
     *
     * @param kept how many of the first rows stay
     * @param replaced the numbers of some of them, in ascending order
     * @param others a row for each, which is at least as long
     */
    public void replace(int kept, int[] replaced, CompressedRows others) {
        int shift = others.entries;
        for (int row : replaced) {
            shift -= length(row);
        }
        int end = start[kept];
        rows = kept;
        entries = Math.addExact(end, shift);
        if (entries > column.length) {
            column = ArrayPool.copyOf(column, ArrayPool.capacity(entries));
            value = ArrayPool.copyOf(value, column.length);
        }
        // From the back, the rows behind each replaced one move up by all that is gained before them.
        for (int k = replaced.length - 1, last = kept; k >= 0; last = replaced[k--]) {
            int row = replaced[k];
            int behind = start[row + 1];
            int gained = others.length(k) - length(row);
            copy(this, behind, behind + shift, end - behind);
            copy(others, others.start[k], behind + shift - others.length(k), others.length(k));
            for (int next = row + 1; next <= last; next++) {
                start[next] += shift;
            }
            shift -= gained;
            end = start[row];
        }
    }

    private void copy(CompressedRows source, int from, int to, int count) {
        System.arraycopy(source.column, from, column, to, count);
        System.arraycopy(source.value, from, value, to, count);
    }

    public int rows() {
        return rows;
    }

    public int length(int row) {
        return start[row + 1] - start[row];
    }

    /** {@return the transpose of these rows, which have so many columns} */
    public CompressedRows transposed(int columns) {
        CompressedRows result = new CompressedRows(columns, entries);
        int[] next = result.start;
        int[] from = column;
        for (int entry = 0, end = entries; entry < end; entry++) {
            next[from[entry] + 1]++;
        }
        // Each row's start lies one place late, and moves on to the next row's as it is filled.
        for (int row = 1, sum = 0; row <= columns; row++) {
            int length = next[row];
            next[row] = sum;
            sum += length;
        }
        for (int row = 0; row < rows; row++) {
            scatter(row, result);
        }
        result.rows = columns;
        result.entries = entries;
        return result;
    }

    private void scatter(int row, CompressedRows transpose) {
        int[] next = transpose.start;
        for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
            int place = next[column[entry] + 1]++;
            transpose.column[place] = row;
            transpose.value[place] = value[entry];
        }
    }

    /** Sorts some columns, and returns each once. */
    public static int[] sortedDistinct(int[] columns) {
        Arrays.sort(columns);
        int kept = 0;
        for (int column : columns) {
            if (kept == 0 || columns[kept - 1] != column) {
                columns[kept++] = column;
            }
        }
        return Arrays.copyOf(columns, kept);
    }
}
