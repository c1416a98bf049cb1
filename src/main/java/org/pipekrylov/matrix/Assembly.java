package org.pipekrylov.matrix;

import java.util.Arrays;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Compressed rows on their way to a {@link SparseMatrix}: sorts each row and sums repeats, in linear time. Every sort
 * is stable, so repeats are summed in the order given.
 */
final class Assembly {
    private static final int LONGEST_INSERTION_SORT = 48;
    private static final int RADIX_BITS = 8;
    private static final int RADIX = 1 << RADIX_BITS;

    private final int columns;
    private final int[] rowStart;
    private final int[] column;
    private final double[] value;

    /** Takes ownership of arrays whose indices are in range and whose values are finite. */
    Assembly(int columns, int[] rowStart, int[] column, double[] value) {
        this.columns = columns;
        this.rowStart = rowStart;
        this.column = column;
        this.value = value;
    }

    /** Copies the first {@code count} triplets, grouped by row. */
    static Assembly ofTriplets(int rows, int columns, int count, int[] row, int[] column, double[] value) {
        int[] start = new int[rows + 1];
        for (int k = 0; k < count; k++) {
            start[row[k]]++;
        }
        for (int i = 0; i < rows; i++) {
            start[i + 1] += start[i];
        }
        int[] groupedColumn = new int[count];
        double[] groupedValue = new double[count];
        // Filling backwards turns each row's end into its start, so no second table is needed.
        for (int k = count - 1; k >= 0; k--) {
            int to = --start[row[k]];
            groupedColumn[to] = column[k];
            groupedValue[to] = value[k];
        }
        return new Assembly(columns, start, groupedColumn, groupedValue);
    }

    /** Takes ownership of a file's entries, and spares the copy if they came row by row. */
    static Assembly ofFile(Triplets read) {
        int[] row = read.row();
        boolean grouped = read.count() == row.length;
        for (int k = 1; grouped && k < row.length; k++) {
            grouped = row[k - 1] <= row[k];
        }
        if (!grouped) {
            return ofTriplets(read.rows(), read.columns(), read.count(), row, read.column(), read.value());
        }
        int[] start = new int[read.rows() + 1];
        for (int k = 0; k < row.length; k++) {
            start[row[k] + 1] = k + 1;
        }
        for (int i = 1; i < start.length; i++) {
            start[i] = Math.max(start[i], start[i - 1]);
        }
        return new Assembly(read.columns(), start, read.column(), read.value());
    }

    /** Sorts and sums. A message about a sum that overflows numbers rows and columns from {@code firstIndex}. */
    SparseMatrix finish(int firstIndex) {
        boolean changed = false;
        for (int i = 0; i + 1 < rowStart.length; i++) {
            int from = rowStart[i];
            int to = rowStart[i + 1];
            if (!ascends(from, to)) {
                changed = true;
                if (to - from <= LONGEST_INSERTION_SORT) {
                    insertionSort(from, to);
                } else {
                    radixSort(from, to);
                }
            }
        }
        int count = changed ? sumRepeats(firstIndex) : value.length;
        return count == value.length
                ? new SparseMatrix(columns, rowStart, column, value)
                : new SparseMatrix(columns, rowStart, Arrays.copyOf(column, count), Arrays.copyOf(value, count));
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

    private int sumRepeats(int firstIndex) {
        int kept = 0;
        int k = 0;
        for (int i = 0; i + 1 < rowStart.length; i++) {
            int end = rowStart[i + 1];
            while (k < end) {
                int j = column[k];
                double sum = value[k++];
                while (k < end && column[k] == j) {
                    sum += value[k++];
                }
                if (!Double.isFinite(sum)) {
                    throw new IllegalArgumentException("the entries in row " + (i + firstIndex) + ", column "
                            + (j + firstIndex) + " sum to " + sum + ", but must be finite");
                }
                column[kept] = j;
                value[kept++] = sum;
            }
            rowStart[i + 1] = kept;
        }
        return kept;
    }
}
