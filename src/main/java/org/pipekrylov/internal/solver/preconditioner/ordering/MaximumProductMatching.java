package org.pipekrylov.internal.solver.preconditioner.ordering;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DenseRows;
import org.pipekrylov.internal.solver.matrix.MaximumMatching;
import org.pipekrylov.internal.solver.partition.graph.MinHeap;

/**
 * Finds the transversal with the largest product, by shortest augmenting paths (Duff and Koster, On algorithms for
 * permuting large entries to the diagonal of a sparse matrix). Its dual variables give scales under which no other
 * entry is larger. Rows that cannot be matched get the columns that are left.
 */
public final class MaximumProductMatching {
    private static final int FREE = MaximumMatching.FREE;

    /** No scale is further from 1 than e to this power. */
    private static final double WIDEST = 300;

    private final CompressedRows a;

    /**
     * For each entry, minus the logarithm of its size. It is never below the duals of its row and its column together.
     */
    private final double[] cost;

    private final double[] rowDual;
    private final double[] columnDual;
    private final int[] columnOf;
    private final int[] rowOf;

    /** Of the current search, by column. Those of a search that failed keep a distance below any other. */
    private final double[] distance;

    private final int[] reachedFrom;
    private final IntArrayList reached = new IntArrayList();
    private final MinHeap frontier;

    private MaximumProductMatching(CompressedRows a) {
        this.a = a;
        int size = a.rows();
        cost = new double[a.entries()];
        Arrays.setAll(cost, entry -> -StrictMath.log(Math.max(Double.MIN_NORMAL, Math.abs(a.value[entry]))));
        rowDual = new double[size];
        columnDual = new double[size];
        columnOf = new int[size];
        rowOf = new int[size];
        distance = new double[size];
        reachedFrom = new int[size];
        frontier = new MinHeap(size);
        Arrays.fill(columnOf, FREE);
        Arrays.fill(rowOf, FREE);
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
    }

    public static Transversal of(CompressedRows a) {
        MaximumProductMatching matching = new MaximumProductMatching(a);
        // A search passes only through rows that are matched, so dense ones stay free until the end.
        int longest = DenseRows.longestSparse(a.rows());
        matching.matchGreedily(longest);
        matching.augmentFreeRows(0, longest);
        matching.augmentFreeRows(longest + 1, Integer.MAX_VALUE);
        return matching.finish();
    }

    /** Finds first duals, and matches the entries that they leave no slack, those of the diagonal first. */
    private void matchGreedily(int longest) {
        Arrays.fill(columnDual, Double.POSITIVE_INFINITY);
        for (int row = 0; row < a.rows(); row++) {
            rowDual[row] = a.length(row) == 0 ? 0 : Double.POSITIVE_INFINITY;
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                rowDual[row] = cost[entry] < rowDual[row] ? cost[entry] : rowDual[row];
            }
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                columnDual[a.column[entry]] = Math.min(columnDual[a.column[entry]], cost[entry] - rowDual[row]);
            }
        }
        Arrays.setAll(columnDual, column -> Double.isFinite(columnDual[column]) ? columnDual[column] : 0);
        for (boolean diagonal : new boolean[] {true, false}) {
            for (int row = 0; row < a.rows(); row++) {
                int end = a.length(row) > longest ? a.start[row] : a.start[row + 1];
                for (int entry = a.start[row]; entry < end && columnOf[row] == FREE; entry++) {
                    int column = a.column[entry];
                    if ((column == row) == diagonal && rowOf[column] == FREE && slack(row, entry) == 0) {
                        columnOf[row] = column;
                        rowOf[column] = row;
                    }
                }
            }
        }
    }

    private void augmentFreeRows(int shortest, int longest) {
        for (int row = 0; row < a.rows(); row++) {
            if (columnOf[row] == FREE && a.length(row) >= shortest && a.length(row) <= longest) {
                augment(row);
            }
        }
    }

    /** Dijkstra's search from a free row to the nearest free column. */
    private void augment(int root) {
        int end = FREE;
        double length = Double.POSITIVE_INFINITY;
        double soFar = 0;
        for (int row = root; row != FREE; ) {
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                int column = a.column[entry];
                double through = soFar + slack(row, entry);
                if (through < distance[column] && through < length) {
                    if (distance[column] == Double.POSITIVE_INFINITY) {
                        reached.addInt(column);
                    }
                    distance[column] = through;
                    reachedFrom[column] = row;
                    if (rowOf[column] == FREE) {
                        end = column;
                        length = through;
                    } else {
                        frontier.add(column, through);
                    }
                }
            }
            row = FREE;
            while (row == FREE && !frontier.isEmpty() && frontier.topKey() < length) {
                soFar = frontier.topKey();
                int column = frontier.pop();
                row = soFar == distance[column] ? rowOf[column] : FREE;
            }
        }
        settle(root, end, length);
    }

    /** No later path can lead through the columns of a search that failed, so they are not searched again. */
    private void settle(int root, int end, double length) {
        for (int k = 0; k < reached.size(); k++) {
            int column = reached.getInt(k);
            if (end != FREE && distance[column] < length) {
                columnDual[column] -= length - distance[column];
                rowDual[rowOf[column]] += length - distance[column];
            }
            distance[column] = end == FREE ? -1 : Double.POSITIVE_INFINITY;
        }
        rowDual[root] += end == FREE ? 0 : length;
        MaximumMatching.flipPath(end, reachedFrom, columnOf, rowOf);
        reached.clear();
        frontier.clear();
    }

    private double slack(int row, int entry) {
        return Math.max(0, cost[entry] - rowDual[row] - columnDual[a.column[entry]]);
    }

    /** The rows' scales are taken from the columns', so that they also hold where rows stayed free. */
    private Transversal finish() {
        double[] columnScales = Arrays.stream(columnDual)
                .map(dual -> StrictMath.exp(Math.max(-WIDEST, Math.min(WIDEST, dual))))
                .toArray();
        double[] rowScales = new double[a.rows()];
        for (int row = 0, spare = 0; row < a.rows(); row++) {
            double largest = 0;
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                largest = Math.max(largest, Math.abs(a.value[entry]) * columnScales[a.column[entry]]);
            }
            rowScales[row] = Double.isFinite(1 / largest) ? 1 / largest : 1;
            for (; columnOf[row] == FREE; spare++) {
                columnOf[row] = rowOf[spare] == FREE ? spare : FREE;
            }
        }
        return new Transversal(columnOf, rowScales, columnScales);
    }
}
