package org.pipekrylov.matrix;

import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.common.Workers;

/** Checks the arrays that a caller hands in. Each message names the offending element. */
final class InputChecks {
    private InputChecks() {}

    static void triplets(Workers workers, int rows, int columns, int[] row, int[] column, double[] value) {
        entries(workers, rows, columns, column, value);
        sameLength("row", row, value);
        workers.ranges(row.length, (worker, from, to) -> indices("row", row, rows, from, to));
        SizeLimits.require(rows + " rows with " + value.length + " entries", rows, value.length);
    }

    static void compressedRows(Workers workers, int rows, int columns, int[] rowStart, int[] column, double[] value) {
        entries(workers, rows, columns, column, value);
        if (rowStart.length != rows + 1) {
            throw new IllegalArgumentException(
                    "rowStart has " + rowStart.length + " offsets, but " + rows + " rows need " + (rows + 1));
        }
        if (rowStart[0] != 0) {
            throw new IllegalArgumentException("rowStart[0] is " + rowStart[0] + ", but offsets start at 0");
        }
        for (int i = 1; i <= rows; i++) {
            if (rowStart[i] < rowStart[i - 1]) {
                throw new IllegalArgumentException(
                        "rowStart[" + i + "] is " + rowStart[i] + ", below the offset before it, " + rowStart[i - 1]);
            }
        }
        if (rowStart[rows] != value.length) {
            throw new IllegalArgumentException(
                    "rowStart[" + rows + "] is " + rowStart[rows] + ", but there are " + value.length + " values");
        }
    }

    static void finite(String name, double[] values) {
        finite(name, values, 0, values.length);
    }

    private static void finite(String name, double[] values, int from, int to) {
        for (int k = from; k < to; k++) {
            if (!Double.isFinite(values[k])) {
                throw new IllegalArgumentException(name + "[" + k + "] is " + values[k] + ", but must be finite");
            }
        }
    }

    private static void entries(Workers workers, int rows, int columns, int[] column, double[] value) {
        if (Math.min(rows, columns) < 0 || Math.max(rows, columns) > SizeLimits.MAX_COUNT) {
            throw new IllegalArgumentException("the size is " + rows + " x " + columns
                    + ", but each side must be from 0 to " + SizeLimits.MAX_COUNT);
        }
        sameLength("column", column, value);
        workers.ranges(column.length, (worker, from, to) -> indices("column", column, columns, from, to));
        workers.ranges(value.length, (worker, from, to) -> finite("value", value, from, to));
    }

    private static void sameLength(String name, int[] index, double[] value) {
        if (index.length != value.length) {
            throw new IllegalArgumentException(
                    name + " has " + index.length + " elements, but value has " + value.length);
        }
    }

    private static void indices(String name, int[] index, int size, int from, int to) {
        for (int k = from; k < to; k++) {
            if (index[k] < 0 || index[k] >= size) {
                throw new IllegalArgumentException(name + "[" + k + "] is " + index[k] + ", but the matrix has " + size
                        + " " + name + "s, numbered from 0");
            }
        }
    }
}
