package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** Makes the partition that was asked for. */
public final class Partitioner {
    /** The matrix's own order suits its products and factors, so it is left only for a halo this much smaller. */
    private static final double WORTH_REORDERING = 0.7;

    /** Unless it is asked to cut the graph, no process gathers the pattern of a matrix with more entries. */
    private static final int MOST_GATHERED = 2_000_000;

    private Partitioner() {}

    /** Keeps the rows of each node of a whole matrix together. */
    public static Partition of(InputMatrix whole, int ranks, Partitioning wanted) {
        try (Workers workers = wanted == Partitioning.ROWS ? Workers.CALLER : whole.workers()) {
            return of(whole, ranks, wanted, workers);
        }
    }

    /** The same, whatever the number of workers. */
    public static Partition of(InputMatrix whole, int ranks, Partitioning wanted, Workers workers) {
        return switch (wanted) {
            case ROWS -> rows(whole, ranks);
            case GRID ->
                Grid.of(whole, workers).orElseThrow(Partitioner::noGrid).boxes(ranks, workers);
            case GRAPH -> new NodeGraph(whole, workers).parts(ranks);
            case BAND -> new NodeGraph(whole, workers).bands(ranks);
            case AUTO ->
                Grid.of(whole, workers)
                        .map(grid -> grid.boxes(ranks, workers))
                        .orElseGet(() -> rowsOrGraph(whole, ranks, workers));
        };
    }

    public static Partition of(SparseMatrix matrix, int ranks, Partitioning wanted) {
        return of(InputMatrix.whole(matrix), ranks, wanted);
    }

    /** {@return whether one process has the whole matrix, or may gather it without having been asked to} */
    public static boolean mayGather(InputMatrix input) {
        return input.isWhole() || input.totalEntries() <= MOST_GATHERED;
    }

    /** {@return how rows must move so that each of several processes is one rank, unless they can stay} */
    static Optional<RowMigration> among(InputMatrix input, Partitioning wanted) {
        return switch (wanted) {
            case ROWS -> Optional.empty();
            case GRID ->
                Optional.of(Grid.of(input, Workers.CALLER)
                        .orElseThrow(Partitioner::noGrid)
                        .boxes(input));
            case GRAPH, BAND -> byLeader(input, wanted);
            case AUTO ->
                Grid.of(input, Workers.CALLER)
                        .map(grid -> grid.boxes(input))
                        .or(() -> mayGather(input) ? byLeader(input, wanted) : Optional.empty());
        };
    }

    /** The leader gathers the matrix, partitions it, and tells each process the global indices of its rows. */
    private static Optional<RowMigration> byLeader(InputMatrix input, Partitioning wanted) {
        Processes processes = input.processes();
        SizeLimits.require("the graph, which one process must cut whole,", input.size(), input.totalEntries());
        int[] allOnLeader = new int[processes.size() + 1];
        Arrays.fill(allOnLeader, 1, allOnLeader.length, input.size());
        int[] unmoved = IntStream.range(
                        input.first(), input.first() + input.stored().rows())
                .toArray();
        SparseMatrix whole =
                new RowMigration(input, Partition.consecutive(allOnLeader), unmoved).matrix(input.stored());
        Nodes nodes = input.nodes();
        Discretisation known =
                nodes.uniform() ? Discretisation.UNKNOWN.withBlockSize(nodes.size()) : Discretisation.UNKNOWN;
        Map<Integer, Message> outgoing = new HashMap<>();
        Message starts = processes.broadcast(() -> {
            // The node's other CPUs have processes of their own.
            InputMatrix gathered = InputMatrix.whole(whole).described(known);
            Partition partition = of(gathered, processes.size(), wanted, Workers.CALLER);
            if (partition.kind() == Partitioning.ROWS) {
                return Message.ofInts();
            }
            int[] globalIndices = partition.globalIndices(Workers.CALLER);
            for (int id = 0; id < processes.size(); id++) {
                outgoing.put(
                        id,
                        Message.ofInts(Arrays.copyOfRange(
                                globalIndices,
                                input.partition().first(id),
                                input.partition().end(id))));
            }
            return Message.ofInts(IntStream.rangeClosed(0, processes.size())
                    .map(partition::first)
                    .toArray());
        });
        return Optional.ofNullable(processes.exchange(outgoing).get(0))
                .map(globalIndices -> new RowMigration(
                        input,
                        new Partition(wanted == Partitioning.BAND ? wanted : Partitioning.GRAPH, starts.ints(), null),
                        globalIndices.ints()));
    }

    private static IllegalArgumentException noGrid() {
        return new BadInputException("the grid partition needs a matrix whose rows are the points of a rectangular"
                + " grid, in order and joined to their neighbours only; try {--partition graph} or {--partition auto}");
    }

    private static Partition rowsOrGraph(InputMatrix whole, int ranks, Workers workers) {
        SparseMatrix matrix = whole.stored();
        Partition rows = rows(whole, ranks);
        double halo = (double) HaloPlan.totalGhosts(matrix, rows, workers);
        if (halo == 0) {
            return rows;
        }
        Partition graph = new NodeGraph(whole, workers).parts(ranks);
        return HaloPlan.totalGhosts(matrix, graph, workers) < WORTH_REORDERING * halo ? graph : rows;
    }

    private static Partition rows(InputMatrix whole, int ranks) {
        return whole.nodes().aligned(Partition.balanced(whole.stored(), ranks));
    }
}
