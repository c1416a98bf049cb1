package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Carries rows, of the matrix or of vectors, between the processes that hold them and those that own their global
 * indices.
 */
public final class RowMigration {
    private final InputMatrix input;
    private final Processes processes;
    private final int[] globalIndices;
    private final Partition partition;

    /** By process: which of the rows held go there, and to which of the rows owned those from there go. */
    private final SortedMap<Integer, int[]> sent;

    private final SortedMap<Integer, int[]> received = new TreeMap<>();

    /** Takes a stretch of global indices for each process, and the global index of each row held. */
    RowMigration(InputMatrix input, Partition ranges, int[] indices) {
        this.input = input;
        this.processes = input.processes();
        this.globalIndices = indices;
        sent = byOwner(ranges, indices);
        Map<Integer, Message> outgoing = new HashMap<>();
        sent.forEach((owner, rows) -> outgoing.put(
                owner,
                Message.ofInts(IntStream.concat(
                                Arrays.stream(rows).map(row -> indices[row] - ranges.first(owner)),
                                Arrays.stream(rows).map(row -> input.first() + row))
                        .toArray())));
        int[] order = new int[ranges.rows(processes.id())];
        processes.exchange(outgoing).forEach((sender, message) -> {
            int count = message.ints().length / 2;
            received.put(sender, Arrays.copyOf(message.ints(), count));
            for (int k = 0; k < count; k++) {
                order[message.ints()[k]] = message.ints()[count + k];
            }
        });
        boolean reorders = IntStream.range(0, indices.length).anyMatch(row -> indices[row] != input.first() + row);
        partition = processes.any(reorders) ? ranges.withOrder(processes.id(), order) : ranges;
    }

    /** {@return the same matrix, with the rows that {@link Partition#balanced} gives as many ranks, in whole nodes} */
    public static InputMatrix balanced(InputMatrix input) {
        Processes processes = input.processes();
        Partition given = input.partition();
        long before = (long) Arrays.stream(processes.gather(input.entries()), 0, processes.id())
                .sum();
        Partition even = input.nodes()
                .aligned(Partition.balanced(
                        processes, given, row -> before + input.rowStart(row - input.first()), given.ranks()));
        if (IntStream.range(0, given.ranks()).allMatch(id -> even.first(id) == given.first(id))) {
            return input;
        }
        int[] indices =
                IntStream.range(input.first(), input.first() + input.rows()).toArray();
        return InputMatrix.of(processes, new RowMigration(input, even, indices).matrix(input.stored()));
    }

    Partition partition() {
        return partition;
    }

    /**
     * {@return the rows that this process owns, with their columns in the partition's order too} Those held have the
     * input's pattern.
     */
    SparseMatrix matrix(SparseMatrix held) {
        int count = partition.rows(processes.id());
        int[] start = new int[count + 1];
        Message entries = joined(processes.exchange(packedRows(held)), start);
        return SparseMatrix.fromCsr(count, input.stored().columns(), start, entries.ints(), entries.doubles());
    }

    /** {@return the owned rows of a vector, given those held} */
    double[] toOwners(double[] held) {
        return carry(held, sent, received, partition.rows(processes.id()));
    }

    /** {@return the held rows of a vector, given those owned} */
    double[] fromOwners(double[] owned) {
        return carry(owned, received, sent, globalIndices.length);
    }

    private double[] carry(double[] vector, Map<Integer, int[]> from, Map<Integer, int[]> to, int length) {
        Map<Integer, Message> outgoing = new HashMap<>();
        from.forEach((process, rows) -> outgoing.put(
                process,
                Message.ofDoubles(
                        Arrays.stream(rows).mapToDouble(row -> vector[row]).toArray())));
        double[] result = new double[length];
        processes.exchange(outgoing).forEach((process, message) -> {
            int[] rows = Objects.requireNonNull(to.get(process));
            for (int k = 0; k < rows.length; k++) {
                result[rows[k]] = message.doubles()[k];
            }
        });
        return result;
    }

    /** A message has its rows' lengths, and then their columns. */
    private Map<Integer, Message> packedRows(SparseMatrix matrix) {
        IntUnaryOperator globalIndexOf = partition.reorders() ? globalIndicesOfColumns() : column -> column;
        Map<Integer, Message> outgoing = new HashMap<>();
        sent.forEach((owner, rows) -> {
            int entries = Arrays.stream(rows)
                    .map(row -> matrix.rowStart(row + 1) - matrix.rowStart(row))
                    .sum();
            Message message = new Message(new int[rows.length + entries], new double[entries]);
            for (int k = 0, next = 0; k < rows.length; k++) {
                message.ints()[k] = matrix.rowStart(rows[k] + 1) - matrix.rowStart(rows[k]);
                for (int entry = matrix.rowStart(rows[k]); entry < matrix.rowStart(rows[k] + 1); entry++) {
                    message.ints()[rows.length + next] = globalIndexOf.applyAsInt(matrix.column(entry));
                    message.doubles()[next++] = matrix.value(entry);
                }
            }
            outgoing.put(owner, message);
        });
        return outgoing;
    }

    /** Fills in where each row starts, and returns the columns and values of all. */
    private Message joined(Map<Integer, Message> messages, int[] start) {
        messages.forEach((sender, message) -> {
            int[] rows = Objects.requireNonNull(received.get(sender));
            for (int k = 0; k < rows.length; k++) {
                start[rows[k] + 1] = message.ints()[k];
            }
        });
        for (int row = 1; row < start.length; row++) {
            start[row] = Math.addExact(start[row], start[row - 1]);
        }
        Message all = new Message(new int[start[start.length - 1]], new double[start[start.length - 1]]);
        messages.forEach((sender, message) -> {
            int[] rows = Objects.requireNonNull(received.get(sender));
            for (int k = 0, next = 0; k < rows.length; next += message.ints()[k++]) {
                System.arraycopy(message.ints(), rows.length + next, all.ints(), start[rows[k]], message.ints()[k]);
                System.arraycopy(message.doubles(), next, all.doubles(), start[rows[k]], message.ints()[k]);
            }
        });
        return all;
    }

    /** Asks the holders of the other columns that the held rows use. */
    private IntUnaryOperator globalIndicesOfColumns() {
        HaloPlan foreign = HaloPlan.ofPattern(input);
        int[] indices = Arrays.copyOf(globalIndices, input.rows() + foreign.ghostCount());
        foreign.fillGhosts(processes, indices);
        return column -> indices[foreign.localIndex(column)];
    }

    /** Returns the positions of some global indices in their array, by the rank that has them. */
    private static SortedMap<Integer, int[]> byOwner(Partition ranges, int[] indices) {
        Map<Integer, IntArrayList> lists = new HashMap<>();
        for (int k = 0; k < indices.length; k++) {
            lists.computeIfAbsent(ranges.owner(indices[k]), owner -> new IntArrayList())
                    .addInt(k);
        }
        SortedMap<Integer, int[]> owned = new TreeMap<>();
        lists.forEach((owner, list) -> owned.put(owner, list.toIntArray()));
        return owned;
    }
}
