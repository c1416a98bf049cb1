package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.SparseMatrix;

/** Makes a partition of a whole matrix's rows from one of its nodes, so that no node is split. */
final class NodeGraph {
    private NodeGraph() {}

    /** Takes a way to partition a matrix that has a row for each node, given the work of each. */
    static Partition partition(InputMatrix whole, BiFunction<SparseMatrix, IntToLongFunction, Partition> partitioner) {
        SparseMatrix a = whole.stored();
        Nodes nodes = whole.nodes();
        if (nodes.size() == 1) {
            return partitioner.apply(a, row -> Partition.work(a, row));
        }
        Partition ofNodes =
                partitioner.apply(graph(a, nodes), node -> IntStream.range(nodes.start(node), nodes.start(node + 1))
                        .mapToLong(row -> Partition.work(a, row))
                        .sum());
        int[] starts = new int[ofNodes.ranks() + 1];
        int[] order = new int[a.rows()];
        for (int rank = 0, next = 0; rank < ofNodes.ranks(); starts[++rank] = next) {
            for (int index = ofNodes.first(rank); index < ofNodes.end(rank); index++) {
                int node = ofNodes.rowAt(index);
                for (int row = nodes.start(node); row < nodes.start(node + 1); row++) {
                    order[next++] = row;
                }
            }
        }
        return new Partition(ofNodes.kind(), starts, order);
    }

    private static SparseMatrix graph(SparseMatrix a, Nodes nodes) {
        int count = nodes.count();
        int[] nodeOf = new int[a.rows()];
        IntStream.range(0, count).forEach(node -> Arrays.fill(nodeOf, nodes.start(node), nodes.start(node + 1), node));
        int[] seenBy = new int[count];
        int[] starts = new int[count + 1];
        IntArrayList neighbours = new IntArrayList();
        for (int node = 0; node < count; starts[++node] = neighbours.size()) {
            for (int entry = a.rowStart(nodes.start(node)), end = a.rowStart(nodes.start(node + 1));
                    entry < end;
                    entry++) {
                int other = nodeOf[a.column(entry)];
                if (seenBy[other] != node + 1 && a.value(entry) != 0) {
                    seenBy[other] = node + 1;
                    neighbours.addInt(other);
                }
            }
        }
        double[] ones = new double[neighbours.size()];
        Arrays.fill(ones, 1);
        return SparseMatrix.fromCsr(count, count, starts, neighbours.toIntArray(), ones);
    }
}
