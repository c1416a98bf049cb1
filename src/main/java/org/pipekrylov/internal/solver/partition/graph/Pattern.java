package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.pipekrylov.internal.solver.matrix.DenseRows;
import org.pipekrylov.matrix.SparseMatrix;

/** The positions of a square matrix's nonzeros off the diagonal, in compressed rows. A row's columns are unsorted. */
final class Pattern {
    final int[] start;
    final int[] column;

    private Pattern(int[] start, int[] column) {
        this.start = start;
        this.column = column;
    }

    /**
     * Renumbers the rows breadth first, so that later passes find a row's neighbours in the cache however the matrix
     * was ordered. {@link DenseRows} come last.
     *
     * @param original receives the matrix's row for each new number
     */
    static Pattern breadthFirst(SparseMatrix matrix, int[] original) {
        int size = matrix.rows();
        int[] start = new int[size + 1];
        int[] column = new int[matrix.entries()];
        int[] number = new int[size];
        Arrays.fill(number, -1);
        int sparse = numberDenseRows(matrix, number, original);
        int numbered = 0;
        int root = 0;
        int stored = 0;
        for (int next = 0; next < size; next++) {
            if (next == numbered && next < sparse) {
                while (number[root] >= 0) {
                    root++;
                }
                number[root] = numbered;
                original[numbered++] = root;
            }
            int row = original[next];
            for (int entry = matrix.rowStart(row), end = matrix.rowStart(row + 1); entry < end; entry++) {
                int other = matrix.column(entry);
                if (other != row && matrix.value(entry) != 0) {
                    if (number[other] < 0) {
                        number[other] = numbered;
                        original[numbered++] = other;
                    }
                    column[stored++] = number[other];
                }
            }
            start[next + 1] = stored;
        }
        return new Pattern(start, column);
    }

    /** Gives them the last numbers, and returns how many rows are left. */
    private static int numberDenseRows(SparseMatrix matrix, int[] number, int[] original) {
        int longest = DenseRows.longestSparse(matrix.rows());
        int left = matrix.rows();
        for (int row = 0; row < matrix.rows(); row++) {
            if (matrix.rowStart(row + 1) - matrix.rowStart(row) > longest) {
                number[row] = --left;
                original[left] = row;
            }
        }
        return left;
    }

    int size() {
        return start.length - 1;
    }

    int length(int row) {
        return start[row + 1] - start[row];
    }

    Pattern transpose() {
        int size = size();
        int[] first = new int[size + 1];
        for (int entry = 0; entry < start[size]; entry++) {
            first[column[entry] + 1]++;
        }
        for (int row = 0; row < size; row++) {
            first[row + 1] += first[row];
        }
        int[] next = first.clone();
        int[] rows = new int[start[size]];
        for (int row = 0; row < size; row++) {
            for (int entry = start[row]; entry < start[row + 1]; entry++) {
                rows[next[column[entry]]++] = row;
            }
        }
        return new Pattern(first, rows);
    }
}
