package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.graph.GraphPartitioner;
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
        return switch (wanted) {
            case ROWS -> rows(whole, ranks);
            case GRID -> Grid.of(whole).orElseThrow(Partitioner::noGrid).boxes(ranks);
            case GRAPH -> graph(whole, ranks);
            case BAND -> NodeGraph.partition(whole, (graph, work) -> band(graph, ranks));
            case AUTO -> Grid.of(whole).map(grid -> grid.boxes(ranks)).orElseGet(() -> rowsOrGraph(whole, ranks));
        };
    }

    public static Partition of(SparseMatrix matrix, int ranks, Partitioning wanted) {
        return of(InputMatrix.whole(matrix), ranks, wanted);
    }

    /** {@return how rows must move so that each of several processes is one rank, unless they can stay} */
    static Optional<RowMigration> among(InputMatrix input, Partitioning wanted) {
        return switch (wanted) {
            case ROWS -> Optional.empty();
            case GRID ->
                Optional.of(Grid.of(input).orElseThrow(Partitioner::noGrid).boxes(input));
            case GRAPH, BAND -> byLeader(input, wanted);
            case AUTO ->
                Grid.of(input)
                        .map(grid -> grid.boxes(input))
                        .or(() -> input.totalEntries() > MOST_GATHERED ? Optional.empty() : byLeader(input, wanted));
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
            Partition partition = of(InputMatrix.whole(whole).described(known), processes.size(), wanted);
            if (partition.kind() == Partitioning.ROWS) {
                return Message.ofInts();
            }
            int[] globalIndices = partition.globalIndices();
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

    private static Partition rowsOrGraph(InputMatrix whole, int ranks) {
        SparseMatrix matrix = whole.stored();
        Partition rows = rows(whole, ranks);
        double halo = (double) HaloPlan.totalGhosts(matrix, rows);
        if (halo == 0) {
            return rows;
        }
        Partition graph = graph(whole, ranks);
        return HaloPlan.totalGhosts(matrix, graph) < WORTH_REORDERING * halo ? graph : rows;
    }

    /**
     * Searches from the shortest row, which on a mesh lies at its edge, and from each row that the search did not
     * reach.
     */
    private static Partition band(SparseMatrix matrix, int ranks) {
        int size = matrix.rows();
        int[] order = new int[size];
        int[] entriesBefore = new int[size + 1];
        BitSet seen = new BitSet(size);
        int shortest = IntStream.range(0, size)
                .reduce((a, b) -> Partition.work(matrix, b) < Partition.work(matrix, a) ? b : a)
                .orElse(0);
        for (int next = 0, end = 0, unseen = 0; next < size; next++) {
            if (next == end) {
                unseen = seen.nextClearBit(unseen);
                order[end++] = next == 0 ? shortest : unseen;
                seen.set(order[next]);
            }
            end = enqueue(matrix, order[next], seen, order, end);
            entriesBefore[next + 1] =
                    entriesBefore[next] + matrix.rowStart(order[next] + 1) - matrix.rowStart(order[next]);
        }
        Partition ranges = Partition.balanced(
                SingleProcess.INSTANCE, Partition.even(size, 1), globalIndex -> entriesBefore[globalIndex], ranks);
        return new Partition(
                Partitioning.BAND,
                IntStream.rangeClosed(0, ranks).map(ranges::first).toArray(),
                order);
    }

    private static int enqueue(SparseMatrix matrix, int row, BitSet seen, int[] queue, int length) {
        int end = length;
        for (int entry = matrix.rowStart(row), last = matrix.rowStart(row + 1); entry < last; entry++) {
            if (!seen.get(matrix.column(entry))) {
                seen.set(matrix.column(entry));
                queue[end++] = matrix.column(entry);
            }
        }
        return end;
    }

    private static Partition rows(InputMatrix whole, int ranks) {
        return whole.nodes().aligned(Partition.balanced(whole.stored(), ranks));
    }

    private static Partition graph(InputMatrix whole, int ranks) {
        return NodeGraph.partition(whole, (graph, work) -> {
            GraphPartitioner.Parts parts = GraphPartitioner.partition(graph, ranks, work);
            return new Partition(Partitioning.GRAPH, parts.starts(), parts.order());
        });
    }
}
