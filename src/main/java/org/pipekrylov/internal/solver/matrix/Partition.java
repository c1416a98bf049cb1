package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.common.assembly.Assembly;
import org.pipekrylov.internal.common.assembly.StoredRows;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * An order of the rows, and a stretch of it for each rank, with about equal work. A rank may have none. A row's global
 * index is its number in that order.
 */
public final class Partition {
    /** The vector passes of an iteration cost a row about as much as this many entries cost in its products. */
    private static final long ROW_WORK = 8;

    private final int[] starts;

    private final int @Nullable [] order;
    private final Partitioning kind;

    /** The global index at which {@link #order} starts. */
    private final int firstKnown;

    /**
     * Takes ownership of the arrays.
     *
     * @param starts the global index of each rank's first row, and then the number of rows
     * @param order the row at each global index, or null for the matrix's own order
     */
    public Partition(Partitioning kind, int[] starts, int @Nullable [] order) {
        this(
                kind,
                starts,
                order == null
                                || IntStream.range(0, order.length)
                                        .allMatch(globalIndex -> order[globalIndex] == globalIndex)
                        ? null
                        : order,
                0);
    }

    private Partition(Partitioning kind, int[] starts, int @Nullable [] order, int firstKnown) {
        this.kind = kind;
        this.starts = starts;
        this.order = order;
        this.firstKnown = firstKnown;
    }

    public static Partition consecutive(int[] starts) {
        return new Partition(Partitioning.ROWS, starts, null);
    }

    /** {@return consecutive rows, as many for each rank as its message says} */
    public static Partition ofCounts(List<Message> counts) {
        int[] starts = new int[counts.size() + 1];
        Arrays.setAll(
                starts,
                rank -> rank == 0 ? 0 : starts[rank - 1] + counts.get(rank - 1).ints()[0]);
        return consecutive(starts);
    }

    /** {@return consecutive rows for each rank, as many for one as for another} */
    public static Partition even(int size, int ranks) {
        return consecutive(IntStream.rangeClosed(0, ranks)
                .map(rank -> (int) ((long) size * rank / ranks))
                .toArray());
    }

    /** {@return consecutive rows for each rank} */
    public static Partition balanced(SparseMatrix matrix, int ranks) {
        return balanced(SingleProcess.INSTANCE, even(matrix.rows(), 1), matrix::rowStart, ranks);
    }

    /**
     * {@return the same, found by several processes}
     *
     * @param known for which rows each process can tell the entries before them
     */
    public static Partition balanced(Processes processes, Partition known, IntToLongFunction entriesBefore, int ranks) {
        IntToLongFunction workBefore = row -> entriesBefore.applyAsLong(row) + ROW_WORK * row;
        int first = known.first(processes.id());
        int end = known.end(processes.id());
        double work = processes.max((double) workBefore.applyAsLong(end));
        double[] starts = new double[ranks + 1];
        for (int rank = 1, row = first; rank < ranks; rank++) {
            double share = work * rank / ranks;
            for (int beyond = end; row < beyond; ) {
                int middle = (row + beyond) >>> 1;
                if (workBefore.applyAsLong(middle) + workBefore.applyAsLong(middle + 1) <= 2 * share) {
                    row = middle + 1;
                } else {
                    beyond = middle;
                }
            }
            starts[rank] = row > first ? row : 0;
        }
        starts[ranks] = known.size();
        return consecutive(Arrays.stream(processes.maxima(starts))
                .mapToInt(start -> (int) start)
                .toArray());
    }

    /** {@return the work of an iteration, in entries} */
    public static long work(SparseMatrix matrix) {
        return workBefore(matrix, matrix.rows());
    }

    public int ranks() {
        return starts.length - 1;
    }

    public int size() {
        return starts[ranks()];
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

    /** {@return the matrix's own number for the row at a global index, which a rank of this process must have} */
    public int rowAt(int globalIndex) {
        return order == null ? globalIndex : order[globalIndex - firstKnown];
    }

    /** {@return the global index of a row, by the matrix's own number} If a rank does not have it, that may be -1. */
    public int globalIndex(int row, int rank) {
        if (order == null) {
            return row;
        }
        for (int index = first(rank), end = end(rank); index < end; index++) {
            if (order[index - firstKnown] == row) {
                return index;
            }
        }
        return -1;
    }

    /** {@return these stretches, in an order of which only one rank's part is known} */
    public Partition withOrder(int rank, int[] rows) {
        return new Partition(kind, starts, rows, first(rank));
    }

    public boolean reorders() {
        return order != null;
    }

    /** {@return the rows at a range of global indices, with their columns in this order too} They may be pooled. */
    public SparseMatrix reordered(SparseMatrix matrix, int[] globalIndices, int first, int end) {
        int[] rowStart = ArrayPool.ints(end - first + 1);
        int[] source = ArrayPool.ints(end - first);
        for (int row = 0; row < source.length; row++) {
            int original = rowAt(first + row);
            source[row] = matrix.rowStart(original);
            rowStart[row + 1] = rowStart[row] + matrix.rowStart(original + 1) - source[row];
        }
        int[] column = ArrayPool.ints(rowStart[source.length]);
        double[] value = ArrayPool.doubles(column.length);
        // Loops without a branch in them, so that their misses in the cache overlap.
        for (int row = 0; row < source.length; row++) {
            for (int next = rowStart[row], last = rowStart[row + 1], entry = source[row]; next < last; next++) {
                column[next] = entry++;
            }
        }
        for (int next = 0; next < column.length; next++) {
            value[next] = matrix.value(column[next]);
            column[next] = matrix.column(column[next]);
        }
        for (int next = 0; next < column.length; next++) {
            column[next] = globalIndices[column[next]];
        }
        return (SparseMatrix)
                StoredRows.matrix(new Assembly(Workers.CALLER, matrix.columns(), rowStart, column, value).finish(0));
    }

    /** {@return each row's global index} */
    public int[] globalIndices(Workers workers) {
        int[] globalIndices = new int[size()];
        workers.ranges(size(), (worker, from, to) -> {
            for (int globalIndex = from; globalIndex < to; globalIndex++) {
                globalIndices[rowAt(globalIndex)] = globalIndex;
            }
        });
        return globalIndices;
    }

    /** {@return the work that a row gives an iteration, in entries} */
    public static long work(SparseMatrix matrix, int row) {
        return workBefore(matrix, row + 1) - workBefore(matrix, row);
    }

    /** {@return the rank that has the row at a global index} */
    public int owner(int globalIndex) {
        int low = 0;
        int high = ranks() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (end(middle) <= globalIndex) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** {@return the work of all rows before one} */
    public static long workBefore(SparseMatrix matrix, int row) {
        return matrix.rowStart(row) + ROW_WORK * row;
    }
}
