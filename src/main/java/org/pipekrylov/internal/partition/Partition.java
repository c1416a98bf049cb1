package org.pipekrylov.internal.partition;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * An order of the rows, and a stretch of it for each rank, with about equal work. A rank may have none. A row's place
 * is its number in that order.
 */
public final class Partition {
    /** The vector passes of an iteration cost a row about as much as this many entries cost in its products. */
    private static final long ROW_WORK = 8;

    private final int[] starts;

    private final int @Nullable [] order;
    private final Partitioning kind;

    /**
     * Takes ownership of the arrays.
     *
     * @param starts the place of each rank's first row, and then the number of rows
     * @param order the row at each place, or null for the matrix's own order
     */
    Partition(Partitioning kind, int[] starts, int @Nullable [] order) {
        this.kind = kind;
        this.starts = starts;
        this.order = order == null || IntStream.range(0, order.length).allMatch(place -> order[place] == place)
                ? null
                : order;
    }

    /** {@return consecutive rows for each rank} */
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
        return new Partition(Partitioning.ROWS, starts, null);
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

    /** {@return how it was made, which is never {@link Partitioning#AUTO}} */
    public Partitioning kind() {
        return kind;
    }

    /** {@return the matrix's own number for the row at a place} */
    public int rowAt(int place) {
        return order == null ? place : order[place];
    }

    public boolean reorders() {
        return order != null;
    }

    /** {@return the matrix with its rows and columns in this order} */
    public SparseMatrix reordered(SparseMatrix matrix) {
        if (order == null) {
            return matrix;
        }
        int[] placeOf = places();
        int[] rowStart = new int[order.length + 1];
        int[] column = new int[matrix.entries()];
        double[] value = new double[column.length];
        for (int place = 0, next = 0; place < order.length; rowStart[++place] = next) {
            for (int entry = matrix.rowStart(order[place]); entry < matrix.rowStart(order[place] + 1); entry++) {
                column[next] = placeOf[matrix.column(entry)];
                value[next++] = matrix.value(entry);
            }
        }
        return SparseMatrix.fromCsr(order.length, order.length, rowStart, column, value);
    }

    /** {@return each row's place} */
    int[] places() {
        int[] places = new int[starts[ranks()]];
        for (int place = 0; place < places.length; place++) {
            places[rowAt(place)] = place;
        }
        return places;
    }

    /** {@return the work that a row gives an iteration, in entries} */
    public static long work(SparseMatrix matrix, int row) {
        return workBefore(matrix, row + 1) - workBefore(matrix, row);
    }

    /** {@return the rank that has the row at a place} */
    public int owner(int place) {
        int low = 0;
        int high = ranks() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (end(middle) <= place) {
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
