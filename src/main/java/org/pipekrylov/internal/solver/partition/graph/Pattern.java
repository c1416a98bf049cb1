package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.RowRandom;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A list of columns for each row, in compressed rows. That of a square matrix has the nonzeros off the diagonal. A
 * row's columns are unsorted.
 */
public final class Pattern {
    /** So many scattered rows are fetched from memory together, and then stay in the nearest cache. */
    static final int BATCH = 64;

    final int[] start;
    final int[] column;

    /** Writes the columns of some rows into an array, from some place on. */
    private interface Rows {
        void write(int from, int to, int[] column, int first);
    }

    private Pattern(int[] start, int[] column) {
        this.start = start;
        this.column = column;
    }

    /** {@return that of a square matrix} */
    public static Pattern of(SparseMatrix matrix, Workers workers) {
        if (matrix.rows() != matrix.columns()) {
            throw new IllegalArgumentException(
                    "the matrix must be square, but is " + matrix.rows() + " x " + matrix.columns());
        }
        return of(matrix.rows(), row -> length(matrix, row), workers, (from, to, column, first) -> {
            for (int row = from, next = first; row < to; row++) {
                next = copyRow(matrix, row, column, next);
            }
        });
    }

    private static int length(SparseMatrix matrix, int row) {
        int count = 0;
        for (int entry = matrix.rowStart(row), end = matrix.rowStart(row + 1); entry < end; entry++) {
            count += (matrix.column(entry) != row ? 1 : 0) & (matrix.value(entry) != 0 ? 1 : 0);
        }
        return count;
    }

    private static int copyRow(SparseMatrix matrix, int row, int[] column, int first) {
        int next = first;
        for (int entry = matrix.rowStart(row), end = matrix.rowStart(row + 1); entry < end; entry++) {
            if (matrix.column(entry) != row && matrix.value(entry) != 0) {
                column[next++] = matrix.column(entry);
            }
        }
        return next;
    }

    /** {@return that of a square matrix's blocks, with a row for each node} */
    public static Pattern of(SparseMatrix matrix, Nodes nodes, Workers workers) {
        if (nodes.unknowns() == 1) {
            return of(matrix, workers);
        }
        int[] nodeOf = new int[matrix.rows()];
        workers.pieces(nodes.count(), node -> {
            for (int component = 0, shift = 0; component < nodes.components(); component++, shift += nodes.count()) {
                Arrays.fill(nodeOf, nodes.start(node) + shift, nodes.start(node + 1) + shift, node);
            }
        });
        int blocks = matrix.entries() / (nodes.unknowns() * nodes.unknowns());
        Graph graph = GraphBuilder.build(nodes.count(), blocks, workers, (node, edges) -> {
            // Of components that lie apart, the first stands for all.
            int last = node;
            int end = matrix.rowStart(nodes.start(node + 1));
            for (int entry = matrix.rowStart(nodes.start(node)); entry < end; entry++) {
                int other = nodeOf[matrix.column(entry)];
                if (other != last && matrix.value(entry) != 0) {
                    edges.add(other, 1);
                    last = other;
                }
            }
            return 1;
        });
        return new Pattern(graph.start, graph.neighbour);
    }

    /** {@return for each of so many labels, the indices that have it, in ascending order} */
    static Pattern grouping(int[] label, int labels, Workers workers) {
        return transpose(label.length, index -> index, label, labels, workers);
    }

    int size() {
        return start.length - 1;
    }

    int entries() {
        return start[size()];
    }

    int length(int row) {
        return start[row + 1] - start[row];
    }

    /** {@return the same with rows and columns in another order} That lists the present number for each new one. */
    Pattern renumbered(int[] order, Workers workers) {
        int[] number = new int[order.length];
        workers.ranges(order.length, (worker, from, to) -> {
            for (int index = from; index < to; index++) {
                number[order[index]] = index;
            }
        });
        return of(order.length, row -> length(order[row]), workers, (from, to, renumbered, first) -> {
            for (int index = from, next = first; index < to; index += BATCH) {
                for (int end = copyRows(order, index, Math.min(to, index + BATCH), renumbered, next);
                        next < end;
                        next++) {
                    renumbered[next] = number[renumbered[next]];
                }
            }
        });
    }

    /** {@return how many entries some of the listed rows have} */
    int entries(int[] rows, int from, int to) {
        int entries = 0;
        for (int index = from; index < to; index++) {
            entries += length(rows[index]);
        }
        return entries;
    }

    /** Copies the columns of a {@link #BATCH} of the listed rows, and returns where they end. */
    int copyRows(int[] rows, int from, int to, int[] copy, int first) {
        // This loop has no branch to wait for, so its misses in the cache overlap.
        for (int index = from, next = first; index < to; index++) {
            int length = length(rows[index]);
            if (length > 0) {
                copy[next] = column[start[rows[index]]];
                next += length;
                copy[next - 1] = column[start[rows[index] + 1] - 1];
            }
        }
        int next = first;
        for (int index = from; index < to; next += length(rows[index++])) {
            System.arraycopy(column, start[rows[index]], copy, next, length(rows[index]));
        }
        return next;
    }

    /** {@return the transpose of a square pattern, which is this very object if it is symmetric} */
    Pattern transpose(Workers workers) {
        return isSymmetric(workers) ? this : transpose(size(), row -> start[row], column, size(), workers);
    }

    /** An entry and its mirror image add opposite hashes. Others cancel with a chance of one in 2^64. */
    private boolean isSymmetric(Workers workers) {
        long[] sums = new long[workers.count()];
        workers.ranges(size(), (worker, from, to) -> {
            long sum = 0;
            for (int row = from; row < to; row++) {
                for (int entry = start[row], end = start[row + 1]; entry < end; entry++) {
                    int other = column[entry];
                    sum += (row - other) * RowRandom.bits(Math.min(row, other), Math.max(row, other));
                }
            }
            sums[worker] = sum;
        });
        return Arrays.stream(sums).sum() == 0;
    }

    private static Pattern of(int size, IntUnaryOperator length, Workers workers, Rows rows) {
        int[] start = new int[size + 1];
        int[] before = new int[workers.count() + 1];
        workers.ranges(size, (worker, from, to) -> {
            int entries = 0;
            for (int row = from; row < to; row++) {
                start[row] = entries;
                entries += length.applyAsInt(row);
            }
            before[worker + 1] = entries;
        });
        start[size] = accumulate(before);
        int[] column = new int[start[size]];
        workers.ranges(size, (worker, from, to) -> {
            for (int row = from; row < to; row++) {
                start[row] += before[worker];
            }
            rows.write(from, to, column, before[worker]);
        });
        return new Pattern(start, column);
    }

    /**
     * A counting sort in two steps. Each worker sorts its rows' entries by the worker that has their column. Each then
     * sorts by column what the others have for it.
     */
    private static Pattern transpose(int rows, IntUnaryOperator start, int[] column, int columns, Workers workers) {
        int team = workers.count();
        int share = Math.max(1, (int) (((long) columns + team - 1) / team));
        int[][] offsets = new int[team][];
        long[][] sent = new long[team][];
        workers.ranges(rows, (worker, from, to) -> {
            int[] next = new int[team + 1];
            for (int entry = start.applyAsInt(from), end = start.applyAsInt(to); entry < end; entry++) {
                next[column[entry] / share + 1]++;
            }
            long[] entries = new long[accumulate(next)];
            offsets[worker] = next.clone();
            for (int row = from; row < to; row++) {
                for (int entry = start.applyAsInt(row), end = start.applyAsInt(row + 1); entry < end; entry++) {
                    entries[next[column[entry] / share]++] = (long) row << Integer.SIZE | column[entry];
                }
            }
            sent[worker] = entries;
        });
        Pattern transpose = new Pattern(new int[columns + 1], new int[start.applyAsInt(rows)]);
        workers.each(worker -> {
            int first = (int) Math.min(columns, (long) share * worker);
            transpose.receive(sent, offsets, worker, first, Math.min(share, columns - first));
        });
        transpose.start[columns] = transpose.column.length;
        return transpose;
    }

    private void receive(long[][] sent, int[][] offsets, int worker, int first, int count) {
        int[] next = new int[count + 1];
        for (int sender = 0; sender < sent.length; sender++) {
            next[0] += offsets[sender][worker];
            for (int index = offsets[sender][worker]; index < offsets[sender][worker + 1]; index++) {
                next[(int) sent[sender][index] - first + 1]++;
            }
        }
        accumulate(next);
        System.arraycopy(next, 0, start, first, count);
        for (int sender = 0; sender < sent.length; sender++) {
            for (int index = offsets[sender][worker]; index < offsets[sender][worker + 1]; index++) {
                long entry = sent[sender][index];
                column[next[(int) entry - first]++] = (int) (entry >>> Integer.SIZE);
            }
        }
    }

    /** Adds to each count all those before it, and returns the total. */
    static int accumulate(int[] counts) {
        for (int index = 1; index < counts.length; index++) {
            counts[index] = Math.addExact(counts[index], counts[index - 1]);
        }
        return counts[counts.length - 1];
    }
}
