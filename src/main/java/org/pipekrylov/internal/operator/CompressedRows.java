package org.pipekrylov.internal.operator;

/** Plain compressed rows, filled row by row. Set-up works on these; iterations never do. */
public final class CompressedRows {
    public final int[] start;
    public final int[] column;
    public final double[] value;
    private int rows;
    private int entries;

    public CompressedRows(int rowCapacity, int entryCapacity) {
        start = new int[rowCapacity + 1];
        column = new int[entryCapacity];
        value = new double[entryCapacity];
    }

    public void add(int entryColumn, double entryValue) {
        column[entries] = entryColumn;
        value[entries++] = entryValue;
    }

    public void endRow() {
        start[++rows] = entries;
    }

    public int rows() {
        return rows;
    }

    public int length(int row) {
        return start[row + 1] - start[row];
    }

    /** {@return the transpose of these rows, which must be square} */
    public CompressedRows transposed() {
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
