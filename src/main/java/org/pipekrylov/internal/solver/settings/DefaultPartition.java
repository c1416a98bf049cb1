package org.pipekrylov.internal.solver.settings;

import java.util.concurrent.atomic.AtomicBoolean;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.partition.Grid;
import org.pipekrylov.internal.solver.partition.OrderSample;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.value.Partitioning;

/** Chooses the partition of a solve whose user has named none. */
final class DefaultPartition {
    /** On more ranks, bands and slabs have such long borders that a better cut repays its time. */
    private static final int MOST_BANDS = 16;

    /** A vector of fewer rows stays in a core's cache in any order, and a solve with it is soon over. */
    private static final int LARGE = 100_000;

    /** On fewer rows, {@code auto} gains too little to overrule an order that a user may have chosen. */
    private static final int LEAST_FOR_AUTO = 8000;

    /** Halos below this share of the entries add too little to a product to repay a second copy of the matrix. */
    private static final double WORTH_A_COPY = 0.125;

    /**
     * So many processes are to give the same bits as threads at any size. Each holds half the matrix already, so
     * gathering it adds at most a fixed share to the heap that one needs.
     */
    private static final int PAIR = 2;

    private DefaultPartition() {}

    /** All processes call it together. */
    static Partitioning of(InputMatrix matrix, int ranks, PreconditionerKind preconditioner) {
        Partitioning fastest = fastest(matrix, ranks, preconditioner);
        // A user puts constraints last so that their pivots have filled in by then, even in a mesh in random order.
        return fastest != Partitioning.ROWS && preconditioner.has(Trait.DIAGONAL_PIVOTS) && hasSmallDiagonal(matrix)
                ? Partitioning.ROWS
                : fastest;
    }

    private static Partitioning fastest(InputMatrix matrix, int ranks, PreconditionerKind preconditioner) {
        int size = matrix.size();
        boolean automatic = preconditioner.has(Trait.AUTOMATIC) && size > LEAST_FOR_AUTO;
        boolean multigrid = preconditioner.has(Trait.AUTOMATIC) || preconditioner.has(Trait.NODES);
        if (multigrid && size >= OrderSample.LEAST_ROWS && matrix.nodes().components() > 1) {
            return ranks <= MOST_BANDS ? Partitioning.BAND : Partitioning.GRAPH;
        }
        // On one rank, a user expects the incomplete factors of the matrix as it was given.
        boolean worthOrdering = ranks > 1 || (size >= LARGE && preconditioner.work() != Work.TRIANGULAR_SOLVES);
        if (size < OrderSample.LEAST_ROWS || size != matrix.stored().columns() || !(automatic || worthOrdering)) {
            return Partitioning.ROWS;
        }
        OrderSample order = OrderSample.of(matrix);
        // A user's order by fields may be what keeps a pivot from being zero. Only auto has a way out of that.
        if ((automatic ? order.scattered() : order.random()) && (ranks <= PAIR || Partitioner.mayGather(matrix))) {
            return ranks <= MOST_BANDS ? Partitioning.BAND : Partitioning.GRAPH;
        }
        // A slab has its reach as a halo on either side.
        long halos = 2L * order.reach() * ranks;
        if (ranks <= MOST_BANDS || size < LARGE || halos <= size) {
            return Partitioning.ROWS;
        } else if (automatic || preconditioner.has(Trait.NODES)) {
            // Multigrid's set-up grows with the halo, by more than it costs to cut the graph.
            return Partitioning.AUTO;
        } else if (halos < WORTH_A_COPY * matrix.totalEntries()) {
            return Partitioning.ROWS;
        }
        try (Workers workers = matrix.workers()) {
            return Grid.of(matrix, workers).isPresent() ? Partitioning.GRID : Partitioning.ROWS;
        }
    }

    private static boolean hasSmallDiagonal(InputMatrix matrix) {
        AtomicBoolean found = new AtomicBoolean();
        try (Workers workers = matrix.workers()) {
            workers.ranges(matrix.rows(), (worker, from, to) -> {
                Partition range = Partition.consecutive(new int[] {0, matrix.first() + from, matrix.first() + to});
                if (new RowStatistics(matrix.block(matrix.stored(), from, range, 1)).hasSmallDiagonal()) {
                    found.set(true);
                }
            });
        }
        return matrix.processes().any(found.get());
    }
}
