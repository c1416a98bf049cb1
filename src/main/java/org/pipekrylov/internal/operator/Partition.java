package org.pipekrylov.internal.operator;

import org.pipekrylov.matrix.SparseMatrix;

/** Consecutive rows for each rank, with about equal work. A rank may have none. */
public final class Partition {
    /** The vector passes of an iteration cost a row about as much as this many entries cost in its products. */
    private static final long ROW_WORK = 8;

    private final int[] starts;

    private Partition(int[] starts) {
        this.starts = starts;
    }

    public static Partition balanced(SparseMatrix matrix, int ranks) {
        int[] starts = new int[ranks + 1];
        int row = 0;
        for (int rank = 1; rank < ranks; rank++) {
            double share = (double) work(matrix) * rank / ranks;
            while (row < matrix.rows() && workBefore(matrix, row) + workBefore(matrix, row + 1) <= 2 * share) {
                row++;
            }
            starts[rank] = row;
        }
        starts[ranks] = matrix.rows();
        return new Partition(starts);
    }

    /** {@return the work of an iteration, in entries} */
    public static long work(SparseMatrix matrix) {
        return workBefore(matrix, matrix.rows());
    }

    public int ranks() {
        return starts.length - 1;
    }

    public int first(int rank) {
        return starts[rank];
    }

    public int end(int rank) {
        return starts[rank + 1];
    }

    public int rows(int rank) {
        return end(rank) - first(rank);
    }

    int owner(int row) {
        int low = 0;
        int high = ranks() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (end(middle) <= row) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static long workBefore(SparseMatrix matrix, int row) {
        return matrix.rowStart(row) + ROW_WORK * row;
    }
}
