package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.DenseRows;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.graph.BandOrder;
import org.pipekrylov.internal.solver.partition.graph.GraphPartitioner;
import org.pipekrylov.internal.solver.partition.graph.Pattern;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** Makes a partition of a whole matrix's rows from the graph of its nodes, so that no node is split. */
final class NodeGraph {
    private final SparseMatrix matrix;
    private final Nodes nodes;
    private final Workers workers;

    NodeGraph(InputMatrix whole, Workers workers) {
        this.matrix = whole.stored();
        this.nodes = whole.nodes();
        this.workers = workers;
    }

    /** {@return parts with short borders} */
    Partition parts(int ranks) {
        GraphPartitioner.Parts parts =
                GraphPartitioner.partition(Pattern.of(matrix, nodes, workers), ranks, this::work, workers);
        return ofRows(Partitioning.GRAPH, parts.starts(), parts.order());
    }

    /** {@return stretches of a breadth-first order, with equal work} */
    Partition bands(int ranks) {
        // Beyond a dense row, the search finds the rows in their given order. That is kept unless it is random.
        boolean random = matrix.rows() >= OrderSample.LEAST_ROWS
                && OrderSample.of(InputMatrix.whole(matrix)).random();
        int longestFollowed = random ? DenseRows.longestSparse(nodes.count()) : Integer.MAX_VALUE;
        int[] order = BandOrder.of(Pattern.of(matrix, nodes, workers), longestFollowed, workers);
        long[] before = sumsBefore(order, this::work);
        int[] starts = new int[ranks + 1];
        starts[ranks] = order.length;
        workers.ranges(order.length, (worker, from, to) -> {
            // A node goes to the rank in whose share of the work its middle lies.
            double share = (double) before[workers.count()] / ranks;
            long sum = before[worker];
            int rank = from == 0 ? 0 : (int) (((double) sum - work(order[from - 1]) / 2.0) / share);
            for (int index = from; index < to; index++) {
                long work = work(order[index]);
                sum += work;
                for (int owner = (int) (((double) sum - work / 2.0) / share); rank < owner; ) {
                    starts[++rank] = index;
                }
            }
            while (to == order.length && from < to && rank < ranks) {
                starts[++rank] = to;
            }
        });
        return ofRows(Partitioning.BAND, starts, order);
    }

    private long work(int node) {
        return nodes.size() == 1
                ? nodes.components() * Partition.work(matrix, node)
                : Partition.workBefore(matrix, nodes.start(node + 1)) - Partition.workBefore(matrix, nodes.start(node));
    }

    /** Takes an order of the nodes, and where each rank starts in it. */
    private Partition ofRows(Partitioning kind, int[] starts, int[] order) {
        if (nodes.unknowns() == 1) {
            return new Partition(kind, starts, order);
        }
        long[] before =
                sumsBefore(order, node -> (long) nodes.components() * (nodes.start(node + 1) - nodes.start(node)));
        int[] rows = new int[matrix.rows()];
        int[] place = new int[order.length + 1];
        place[order.length] = rows.length;
        workers.ranges(order.length, (worker, from, to) -> {
            for (int index = from, next = (int) before[worker]; index < to; index++) {
                place[index] = next;
                for (int row = nodes.start(order[index]), end = nodes.start(order[index] + 1); row < end; row++) {
                    for (int component = 0; component < nodes.components(); component++) {
                        rows[next++] = row + component * nodes.count();
                    }
                }
            }
        });
        return new Partition(
                kind, Arrays.stream(starts).map(index -> place[index]).toArray(), rows);
    }

    /** Returns the sum over the nodes before each worker's range of an order, and then the sum over all. */
    private long[] sumsBefore(int[] order, IntToLongFunction ofNode) {
        long[] before = new long[workers.count() + 1];
        workers.ranges(order.length, (worker, from, to) -> {
            long sum = 0;
            for (int index = from; index < to; index++) {
                sum += ofNode.applyAsLong(order[index]);
            }
            before[worker + 1] = sum;
        });
        for (int worker = 0; worker < workers.count(); worker++) {
            before[worker + 1] += before[worker];
        }
        return before;
    }
}
