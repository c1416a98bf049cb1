package org.pipekrylov.internal.common.assembly;

import java.util.Arrays;
import org.pipekrylov.internal.common.Workers;

/**
 * Compressed rows on their way to a matrix: sorts each row and sums repeats, in linear time. Every sort is stable, so
 * repeats are summed in the order given.
 */
public final class Assembly {
    private static final int LONGEST_INSERTION_SORT = 48;
    private static final int RADIX_BITS = 8;
    private static final int RADIX = 1 << RADIX_BITS;

    private final Workers workers;
    private final int columns;
    private final int[] rowStart;
    private int[] column;
    private double[] value;

    /** Takes ownership of arrays whose indices are in range and whose values are finite. Two may have room to spare. */
    public Assembly(Workers workers, int columns, int[] rowStart, int[] column, double[] value) {
        this.workers = workers;
        this.columns = columns;
        this.rowStart = rowStart;
        this.column = column;
        this.value = value;
    }

    /** Copies compressed rows whose indices are in range and whose values are finite. */
    public static Assembly ofRows(Workers workers, int columns, int[] rowStart, int[] column, double[] value) {
        Assembly copy = new Assembly(workers, columns, rowStart.clone(), column, value);
        copy.unshare();
        return copy;
    }

    /** Copies such triplets. */
    public static Assembly ofTriplets(Workers workers, int rows, int columns, int[] row, int[] column, double[] value) {
        RowGrouping grouping = new RowGrouping(workers, rows, value.length, row);
        Assembly copy = new Assembly(workers, columns, grouping.rowStart(), column, value);
        if (grouping.isGrouped()) {
            copy.unshare();
        } else {
            copy.regroup(grouping);
        }
        return copy;
    }

    /** Takes ownership of the first {@code count} of such triplets, and spares the copy if they come row by row. */
    public static Assembly ofOwnTriplets(
            Workers workers, int rows, int columns, int count, int[] row, int[] column, double[] value) {
        RowGrouping grouping = new RowGrouping(workers, rows, count, row);
        Assembly assembly = new Assembly(workers, columns, grouping.rowStart(), column, value);
        if (!grouping.isGrouped()) {
            assembly.regroup(grouping);
        }
        return assembly;
    }

    public int columns() {
        return columns;
    }

    public int[] rowStart() {
        return rowStart;
    }

    public int[] column() {
        return column;
    }

    public double[] value() {
        return value;
    }

    /**
     * Sorts and sums, and leaves no room to spare. A message about a sum that overflows numbers rows and columns from
     * {@code firstIndex}.
     */
    public Assembly finish(int firstIndex) {
        int parts = workers.count();
        int[] firstRow = shares(rowStart, parts);
        // A worker moves the ends of its rows, of which the last is where its neighbour starts.
        int[] firstEntry = new int[parts];
        for (int part = 0; part < parts; part++) {
            firstEntry[part] = rowStart[firstRow[part]];
        }
        int[] kept = new int[parts + 1];
        workers.each(part -> kept[part + 1] = finish(firstRow[part], firstRow[part + 1], firstEntry[part], firstIndex));
        for (int part = 0; part < parts; part++) {
            kept[part + 1] += kept[part];
        }
        if (kept[parts] < value.length) {
            closeGaps(firstRow, firstEntry, kept);
        }
        return this;
    }

    /** {@return each column of finished rows, with its zeros} */
    public double[][] denseColumns() {
        int rows = rowStart.length - 1;
        double[][] dense = new double[columns][];
        workers.pieces(columns, j -> dense[j] = new double[rows]);
        workers.ranges(rows, (worker, from, to) -> {
            for (int i = from; i < to; i++) {
                for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
                    dense[column[k]][i] = value[k];
                }
            }
        });
        return dense;
    }

    /** {@return the first item of each part, and the end, so that the parts have about as many entries} */
    static int[] shares(int[] start, int parts) {
        int items = start.length - 1;
        int[] first = new int[parts + 1];
        for (int part = 1; part < parts; part++) {
            int found = Arrays.binarySearch(start, first[part - 1], items, Workers.start(start[items], part, parts));
            first[part] = found < 0 ? ~found : found;
        }
        first[parts] = items;
        return first;
    }

    private void unshare() {
        workers.pieces(2, array -> {
            if (array == 0) {
                value = value.clone();
            } else {
                column = column.clone();
            }
        });
    }

    /** The thread that makes an array also clears it, so the two are made side by side. */
    private void allocate(int count) {
        workers.pieces(2, array -> {
            if (array == 0) {
                value = new double[count];
            } else {
                column = new int[count];
            }
        });
    }

    private void regroup(RowGrouping grouping) {
        int[] givenColumn = column;
        double[] givenValue = value;
        allocate(grouping.count());
        grouping.copy(givenColumn, givenValue, column, value);
    }

    private void closeGaps(int[] firstRow, int[] oldStart, int[] newStart) {
        int[] oldColumn = column;
        double[] oldValue = value;
        allocate(newStart[workers.count()]);
        workers.each(part -> {
            int length = newStart[part + 1] - newStart[part];
            System.arraycopy(oldColumn, oldStart[part], column, newStart[part], length);
            System.arraycopy(oldValue, oldStart[part], value, newStart[part], length);
            for (int i = firstRow[part]; i < firstRow[part + 1]; i++) {
                rowStart[i + 1] -= oldStart[part] - newStart[part];
            }
        });
    }

    /** {@return how many entries some rows keep} Those then lie together from the first on. */
    private int finish(int fromRow, int toRow, int firstEntry, int firstIndex) {
        int from = firstEntry;
        int kept = firstEntry;
        for (int i = fromRow; i < toRow; i++) {
            int to = rowStart[i + 1];
            boolean ascends = ascends(from, to);
            if (!ascends && to - from <= LONGEST_INSERTION_SORT) {
                insertionSort(from, to);
            } else if (!ascends) {
                radixSort(from, to);
            }
            kept = ascends && kept == from ? to : sumRepeats(i, from, to, kept, firstIndex);
            rowStart[i + 1] = kept;
            from = to;
        }
        return kept - firstEntry;
    }

    private boolean ascends(int from, int to) {
        for (int k = from + 1; k < to; k++) {
            if (column[k] <= column[k - 1]) {
                return false;
            }
        }
        return true;
    }

    private void insertionSort(int from, int to) {
        for (int k = from + 1; k < to; k++) {
            int movingColumn = column[k];
            double movingValue = value[k];
            int hole = k;
            for (; hole > from && column[hole - 1] > movingColumn; hole--) {
                column[hole] = column[hole - 1];
                value[hole] = value[hole - 1];
            }
            column[hole] = movingColumn;
            value[hole] = movingValue;
        }
    }

    private void radixSort(int from, int to) {
        int length = to - from;
        int[] oldColumn = new int[length];
        double[] oldValue = new double[length];
        int[] next = new int[RADIX + 1];
        for (int shift = 0; shift < Integer.SIZE && (columns >>> shift) != 0; shift += RADIX_BITS) {
            System.arraycopy(column, from, oldColumn, 0, length);
            System.arraycopy(value, from, oldValue, 0, length);
            Arrays.fill(next, 0);
            for (int j : oldColumn) {
                next[(j >>> shift) % RADIX + 1]++;
            }
            for (int digit = 0; digit < RADIX; digit++) {
                next[digit + 1] += next[digit];
            }
            for (int k = 0; k < length; k++) {
                int place = from + next[(oldColumn[k] >>> shift) % RADIX]++;
                column[place] = oldColumn[k];
                value[place] = oldValue[k];
            }
        }
    }

    /** Moves a sorted row up to a place, and returns its new end. */
    private int sumRepeats(int i, int from, int to, int place, int firstIndex) {
        int kept = place;
        int k = from;
        while (k < to) {
            int j = column[k];
            double sum = value[k++];
            while (k < to && column[k] == j) {
                sum += value[k++];
            }
            if (!Double.isFinite(sum)) {
                throw new IllegalArgumentException("the entries in row " + (i + firstIndex) + ", column "
                        + (j + firstIndex) + " sum to " + sum + ", but must be finite");
            }
            column[kept] = j;
            value[kept++] = sum;
        }
        return kept;
    }
}
