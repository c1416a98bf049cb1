package org.pipekrylov.internal.operator;

/** Plain compressed rows, filled row by row. Set-up works on these; iterations never do. */
final class CompressedRows {
    final int[] start;
    final int[] column;
    final double[] value;
    private int rows;
    private int entries;

    CompressedRows(int rowCapacity, int entryCapacity) {
        start = new int[rowCapacity + 1];
        column = new int[entryCapacity];
        value = new double[entryCapacity];
    }

    void add(int entryColumn, double entryValue) {
        column[entries] = entryColumn;
        value[entries++] = entryValue;
    }

    void endRow() {
        start[++rows] = entries;
    }

    int rows() {
        return rows;
    }

    int length(int row) {
        return start[row + 1] - start[row];
    }

    /** {@return the transpose of these rows, which must be square} */
    CompressedRows transposed() {
        CompressedRows result = new CompressedRows(rows, entries);
        for (int entry = 0; entry < entries; entry++) {
            result.start[column[entry] + 1]++;
        }
        for (int row = 0; row < rows; row++) {
            result.start[row + 1] += result.start[row];
        }
        int[] next = result.start.clone();
        for (int row = 0; row < rows; row++) {
            for (int entry = start[row]; entry < start[row + 1]; entry++) {
                int place = next[column[entry]]++;
                result.column[place] = row;
                result.value[place] = value[entry];
            }
        }
        result.rows = rows;
        result.entries = entries;
        return result;
    }
}
