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

/** Carries rows, of the matrix or of vectors, between the processes that hold them and those that own their places. */
public final class RowMigration {
    private final InputMatrix share;
    private final Processes processes;
    private final int[] places;
    private final Partition partition;

    /** By process: which of the rows held go there, and to which of the rows owned those from there go. */
    private final SortedMap<Integer, int[]> sent;

    private final SortedMap<Integer, int[]> received = new TreeMap<>();

    /** Takes a stretch of places for each process, and the place of each row held. */
    RowMigration(InputMatrix share, Partition stretches, int[] places) {
        this.share = share;
        this.processes = share.processes();
        this.places = places;
        sent = byOwner(stretches, places);
        Map<Integer, Message> outgoing = new HashMap<>();
        sent.forEach((owner, rows) -> outgoing.put(
                owner,
                Message.ofInts(IntStream.concat(
                                Arrays.stream(rows).map(row -> places[row] - stretches.first(owner)),
                                Arrays.stream(rows).map(row -> share.first() + row))
                        .toArray())));
        int[] order = new int[stretches.rows(processes.id())];
        processes.exchange(outgoing).forEach((sender, parcel) -> {
            int count = parcel.ints().length / 2;
            received.put(sender, Arrays.copyOf(parcel.ints(), count));
            for (int k = 0; k < count; k++) {
                order[parcel.ints()[k]] = parcel.ints()[count + k];
            }
        });
        boolean reorders = IntStream.range(0, places.length).anyMatch(row -> places[row] != share.first() + row);
        partition = processes.any(reorders) ? stretches.withOrder(processes.id(), order) : stretches;
    }

    /** {@return the same matrix, with the rows that {@link Partition#balanced} gives as many ranks} */
    public static InputMatrix balanced(InputMatrix share) {
        Processes processes = share.processes();
        Partition given = share.partition();
        long before = (long) Arrays.stream(processes.gather(share.entries()), 0, processes.id())
                .sum();
        Partition even = Partition.balanced(
                processes, given, row -> before + share.rowStart(row - share.first()), given.ranks());
        if (IntStream.range(0, given.ranks()).allMatch(id -> even.first(id) == given.first(id))) {
            return share;
        }
        int[] places =
                IntStream.range(share.first(), share.first() + share.rows()).toArray();
        return InputMatrix.of(processes, new RowMigration(share, even, places).matrix(share.stored()));
    }

    public Partition partition() {
        return partition;
    }

    /**
     * {@return the rows that this process owns, with their columns in the partition's order too} Those held have the
     * share's pattern.
     */
    public SparseMatrix matrix(SparseMatrix held) {
        int count = partition.rows(processes.id());
        int[] start = new int[count + 1];
        Message entries = joined(processes.exchange(packedRows(held)), start);
        return SparseMatrix.fromCsr(count, share.stored().columns(), start, entries.ints(), entries.doubles());
    }

    /** {@return the owned rows of a vector, given those held} */
    public double[] toOwners(double[] held) {
        return carry(held, sent, received, partition.rows(processes.id()));
    }

    /** {@return the held rows of a vector, given those owned} */
    public double[] fromOwners(double[] owned) {
        return carry(owned, received, sent, places.length);
    }

    private double[] carry(double[] vector, Map<Integer, int[]> from, Map<Integer, int[]> to, int length) {
        Map<Integer, Message> outgoing = new HashMap<>();
        from.forEach((process, rows) -> outgoing.put(
                process,
                Message.ofDoubles(
                        Arrays.stream(rows).mapToDouble(row -> vector[row]).toArray())));
        double[] result = new double[length];
        processes.exchange(outgoing).forEach((process, parcel) -> {
            int[] rows = Objects.requireNonNull(to.get(process));
            for (int k = 0; k < rows.length; k++) {
                result[rows[k]] = parcel.doubles()[k];
            }
        });
        return result;
    }

    /** A parcel has its rows' lengths, and then their columns. */
    private Map<Integer, Message> packedRows(SparseMatrix matrix) {
        IntUnaryOperator placeOf = partition.reorders() ? placesOfColumns() : column -> column;
        Map<Integer, Message> outgoing = new HashMap<>();
        sent.forEach((owner, rows) -> {
            int entries = Arrays.stream(rows)
                    .map(row -> matrix.rowStart(row + 1) - matrix.rowStart(row))
                    .sum();
            Message parcel = new Message(new int[rows.length + entries], new double[entries]);
            for (int k = 0, next = 0; k < rows.length; k++) {
                parcel.ints()[k] = matrix.rowStart(rows[k] + 1) - matrix.rowStart(rows[k]);
                for (int entry = matrix.rowStart(rows[k]); entry < matrix.rowStart(rows[k] + 1); entry++) {
                    parcel.ints()[rows.length + next] = placeOf.applyAsInt(matrix.column(entry));
                    parcel.doubles()[next++] = matrix.value(entry);
                }
            }
            outgoing.put(owner, parcel);
        });
        return outgoing;
    }

    /** Fills in where each row starts, and returns the columns and values of all. */
    private Message joined(Map<Integer, Message> parcels, int[] start) {
        parcels.forEach((sender, parcel) -> {
            int[] rows = Objects.requireNonNull(received.get(sender));
            for (int k = 0; k < rows.length; k++) {
                start[rows[k] + 1] = parcel.ints()[k];
            }
        });
        for (int row = 1; row < start.length; row++) {
            start[row] = Math.addExact(start[row], start[row - 1]);
        }
        Message all = new Message(new int[start[start.length - 1]], new double[start[start.length - 1]]);
        parcels.forEach((sender, parcel) -> {
            int[] rows = Objects.requireNonNull(received.get(sender));
            for (int k = 0, next = 0; k < rows.length; next += parcel.ints()[k++]) {
                System.arraycopy(parcel.ints(), rows.length + next, all.ints(), start[rows[k]], parcel.ints()[k]);
                System.arraycopy(parcel.doubles(), next, all.doubles(), start[rows[k]], parcel.ints()[k]);
            }
        });
        return all;
    }

    /** Asks the holders of the other columns that the held rows use. */
    private IntUnaryOperator placesOfColumns() {
        HaloPlan foreign = HaloPlan.ofPattern(share);
        int[] told =
                foreign
                        .ask(
                                processes,
                                rows -> Message.ofInts(Arrays.stream(rows)
                                        .map(row -> places[row])
                                        .toArray()))
                        .stream()
                        .flatMapToInt(parcel -> Arrays.stream(parcel.ints()))
                        .toArray();
        return column -> share.owns(column) ? places[column - share.first()] : told[foreign.ghostIndex(column)];
    }

    /** Returns the indices of some places, by the rank that has them. */
    private static SortedMap<Integer, int[]> byOwner(Partition stretches, int[] places) {
        Map<Integer, IntArrayList> lists = new HashMap<>();
        for (int k = 0; k < places.length; k++) {
            lists.computeIfAbsent(stretches.owner(places[k]), owner -> new IntArrayList())
                    .addInt(k);
        }
        SortedMap<Integer, int[]> indices = new TreeMap<>();
        lists.forEach((owner, list) -> indices.put(owner, list.toIntArray()));
        return indices;
    }
}
