package org.pipekrylov.internal.partition;

import org.pipekrylov.internal.partition.graph.GraphPartitioner;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** Makes the partition that was asked for. */
public final class Partitioner {
    /** The matrix's own order suits its products and factors, so it is left only for a halo this much smaller. */
    private static final double WORTH_REORDERING = 0.7;

    private Partitioner() {}

    public static Partition of(SparseMatrix matrix, int ranks, Partitioning wanted) {
        return switch (wanted) {
            case ROWS -> Partition.balanced(matrix, ranks);
            case GRID ->
                Grid.of(matrix)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "the grid partition needs a matrix whose rows are the points of a"
                                        + " rectangular grid, in order and joined to their neighbours only;"
                                        + " try graph or auto"))
                        .boxes(ranks);
            case GRAPH -> graph(matrix, ranks);
            case AUTO -> Grid.of(matrix).map(grid -> grid.boxes(ranks)).orElseGet(() -> rowsOrGraph(matrix, ranks));
        };
    }

    private static Partition rowsOrGraph(SparseMatrix matrix, int ranks) {
        Partition rows = Partition.balanced(matrix, ranks);
        double halo = (double) new Ghosts(matrix, rows).total();
        if (halo == 0) {
            return rows;
        }
        Partition graph = graph(matrix, ranks);
        return new Ghosts(matrix, graph).total() < WORTH_REORDERING * halo ? graph : rows;
    }

    private static Partition graph(SparseMatrix matrix, int ranks) {
        GraphPartitioner.Parts parts = GraphPartitioner.partition(matrix, ranks, row -> Partition.work(matrix, row));
        return new Partition(Partitioning.GRAPH, parts.starts(), parts.order());
    }
}
