package org.pipekrylov.internal.solver.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.IntList;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Communicator;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Which entries of a vector one owner needs from the others (its <i>ghosts</i>), and which of its own it gives them.
 * The first follow from its rows. The second it learns from the others when first needed, so all owners together must
 * make any call that takes a rank or a communicator.
 */
public final class HaloPlan {
    private final Partition partition;
    private final int owner;

    /** Global indices, in ascending order. */
    private final int[] ghosts;

    /** The range of the ghosts that each neighbour owns. */
    private final List<Halo.Receive> receives = new ArrayList<>();

    /** The exchanges made so far, by where their ghosts start. */
    private final Map<Integer, Halo> halos = new HashMap<>();

    private final Map<List<Integer>, Halo> reverseHalos = new HashMap<>();

    /** By neighbour, the local indices of the entries that it wants. */
    private @Nullable SortedMap<Integer, int[]> sends;

    /** Takes the global indices of the ghosts, in any order and with any repeats. */
    public HaloPlan(Partition partition, int owner, int[] needed) {
        this.partition = partition;
        this.owner = owner;
        ghosts = CompressedRows.sortedDistinct(needed);
        for (int from = 0, to = 0; from < ghosts.length; from = to) {
            int neighbour = partition.owner(ghosts[from]);
            while (to < ghosts.length && ghosts[to] < partition.end(neighbour)) {
                to++;
            }
            receives.add(new Halo.Receive(neighbour, from, to - from));
        }
    }

    /** {@return the plan for a product with some rows} */
    static HaloPlan ofNonzeros(InputMatrix rows) {
        return of(rows, entry -> rows.value(entry) != 0);
    }

    /** {@return one that serves whatever values their stored entries take} */
    public static HaloPlan ofPattern(InputMatrix rows) {
        return of(rows, entry -> true);
    }

    /** {@return each rank's plan, if a matrix in its own order were partitioned so} It makes no reordered copy. */
    public static List<HaloPlan> ofAllRanks(SparseMatrix matrix, Partition partition, Workers workers) {
        int[] globalIndexOf = partition.reorders() ? partition.globalIndices(workers) : null;
        HaloPlan[] plans = new HaloPlan[partition.ranks()];
        workers.pieces(plans.length, rank -> {
            int first = partition.first(rank);
            int end = partition.end(rank);
            IntHashSet seen = new IntHashSet();
            IntArrayList found = new IntArrayList();
            for (int index = first; index < end; index++) {
                int row = partition.rowAt(index);
                for (int entry = matrix.rowStart(row), last = matrix.rowStart(row + 1); entry < last; entry++) {
                    int column = globalIndexOf == null ? matrix.column(entry) : globalIndexOf[matrix.column(entry)];
                    if ((column < first || column >= end) && matrix.value(entry) != 0 && seen.add(column)) {
                        found.addInt(column);
                    }
                }
            }
            plans[rank] = new HaloPlan(partition, rank, found.toIntArray());
        });
        return List.of(plans);
    }

    /** {@return the ghosts of all those ranks together, by which a partition is judged} */
    public static long totalGhosts(SparseMatrix matrix, Partition partition, Workers workers) {
        return ofAllRanks(matrix, partition, workers).stream()
                .mapToLong(HaloPlan::ghostCount)
                .sum();
    }

    Partition partition() {
        return partition;
    }

    int owner() {
        return owner;
    }

    public int ghostCount() {
        return ghosts.length;
    }

    /** {@return which ghost a global index is, or as {@link Arrays#binarySearch(int[], int)} does if none} */
    public int ghostIndex(int globalIndex) {
        int last = ghosts.length - 1;
        if (last >= 0) {
            // In a band, the ghosts before the own columns are consecutive, and so are those after them.
            int known = globalIndex < partition.first(owner) ? 0 : last;
            int guess = known + globalIndex - ghosts[known];
            if (guess >= 0 && guess <= last && ghosts[guess] == globalIndex) {
                return guess;
            }
        }
        return Arrays.binarySearch(ghosts, globalIndex);
    }

    public int globalIndex(int localIndex) {
        int own = partition.rows(owner);
        return localIndex < own ? partition.first(owner) + localIndex : ghosts[localIndex - own];
    }

    /** {@return the local index of a global one, or a negative number if that is neither owned nor a ghost} */
    public int localIndex(int globalIndex) {
        int own = globalIndex - partition.first(owner);
        if (own >= 0 && own < partition.rows(owner)) {
            return own;
        }
        int ghost = ghostIndex(globalIndex);
        return ghost < 0 ? ghost : partition.rows(owner) + ghost;
    }

    /** {@return how many entries each neighbour sends} */
    public IntStream messages() {
        return receives.stream().mapToInt(Halo.Receive::count);
    }

    /** {@return whether this has every ghost of another} */
    public boolean covers(HaloPlan other) {
        return Arrays.stream(other.ghosts).allMatch(ghost -> ghostIndex(ghost) >= 0);
    }

    /** {@return an earlier plan if every owner has the ghosts that it had} Its links then serve again. */
    public HaloPlan orEarlier(Communicator owners, @Nullable HaloPlan earlier) {
        return earlier == null || owners.any(!Arrays.equals(ghosts, earlier.ghosts)) ? this : earlier;
    }

    /** {@return the exchange that fills a vector's ghosts, which start at a position} */
    public Halo forward(Rank rank, int firstGhost) {
        return halos.computeIfAbsent(firstGhost, position -> {
            List<Halo.Send> outgoing = new ArrayList<>();
            sends(rank).forEach((to, own) -> outgoing.add(new Halo.Send(to, shifted(own, VectorLayout.FIRST))));
            return rank.halo(
                    outgoing,
                    receives.stream()
                            .map(range -> new Halo.Receive(range.from(), position + range.offset(), range.count()))
                            .toList());
        });
    }

    /**
     * {@return the opposite exchange} What the others send from their ghosts lands from a position on, as {@link
     * #requested} lists it.
     */
    public Halo backward(Rank rank, int firstGhost, int firstReturned) {
        return reverseHalos.computeIfAbsent(
                List.of(firstGhost, firstReturned), positions -> connectBackward(rank, firstGhost, firstReturned));
    }

    private Halo connectBackward(Rank rank, int firstGhost, int firstReturned) {
        List<Halo.Receive> incoming = new ArrayList<>();
        int next = firstReturned;
        for (Map.Entry<Integer, int[]> each : sends(rank).entrySet()) {
            incoming.add(new Halo.Receive(each.getKey(), next, each.getValue().length));
            next += each.getValue().length;
        }
        return rank.halo(
                receives.stream()
                        .map(range -> new Halo.Send(range.from(), shifted(indices(range), firstGhost)))
                        .toList(),
                incoming);
    }

    /** {@return the local indices of the own entries that others have as ghosts, once for each} */
    public int[] requested(Communicator owners) {
        return sends(owners).values().stream().flatMapToInt(Arrays::stream).toArray();
    }

    /** {@return what the ghosts' owners answer, in the ghosts' order} Each answers for some of its local indices. */
    public Collection<Message> fetchFromOwners(Communicator owners, Function<int[], Message> answer) {
        Map<Integer, Message> answers = new HashMap<>();
        sends(owners).forEach((to, own) -> answers.put(to, answer.apply(own)));
        return owners.exchange(answers).values();
    }

    /**
     * {@return what the others tell of the own entries, as {@link #requested} lists them} Each tells of its ghosts, by
     * their local indices.
     */
    public Collection<Message> sendToOwners(Communicator owners, Function<int[], Message> news) {
        Map<Integer, Message> outgoing = new HashMap<>();
        receives.forEach(
                range -> outgoing.put(range.from(), news.apply(shifted(indices(range), partition.rows(owner)))));
        return owners.exchange(outgoing).values();
    }

    /** Fills in the ghosts of an array that has a value for each local index. */
    public void fillGhosts(Communicator owners, double[] values) {
        fillGhosts(owners, values, 1);
    }

    /** Likewise for integers. */
    public void fillGhosts(Communicator owners, int[] values) {
        int next = partition.rows(owner);
        for (Message message : fetchFromOwners(owners, own -> picked(values, own))) {
            System.arraycopy(message.ints(), 0, values, next, message.ints().length);
            next += message.ints().length;
        }
    }

    /** Likewise, with so many values side by side for each. */
    public void fillGhosts(Communicator owners, double[] values, int width) {
        int next = width * partition.rows(owner);
        for (Message message : fetchFromOwners(owners, own -> picked(values, own, width))) {
            System.arraycopy(message.doubles(), 0, values, next, message.doubles().length);
            next += message.doubles().length;
        }
    }

    /** Adds the values of such an array's ghosts to those that their owners have. */
    public void addToOwners(Communicator owners, double[] values, int width) {
        int[] targets = requested(owners);
        int next = 0;
        for (Message message : sendToOwners(owners, indices -> picked(values, indices, width))) {
            for (double value : message.doubles()) {
                values[width * targets[next / width] + next++ % width] += value;
            }
        }
    }

    private static Message picked(int[] values, int[] indices) {
        int[] picked = ArrayPool.ints(indices.length);
        for (int k = 0; k < picked.length; k++) {
            picked[k] = values[indices[k]];
        }
        return Message.ofInts(picked);
    }

    private static Message picked(double[] values, int[] indices, int width) {
        double[] picked = ArrayPool.doubles(width * indices.length);
        for (int k = 0; k < picked.length; k++) {
            picked[k] = values[width * indices[k / width] + k % width];
        }
        return Message.ofDoubles(picked);
    }

    private static HaloPlan of(InputMatrix rows, IntPredicate needsGhost) {
        IntList found = new IntList();
        for (int row = 0; row < rows.rows() && rows.rows() < rows.size(); row++) {
            collect(rows, row, needsGhost, found);
        }
        return new HaloPlan(rows.partition(), rows.owner(), found.toArray());
    }

    /** Columns ascend, so a row whose ends are owned has no ghost. */
    private static void collect(InputMatrix rows, int row, IntPredicate needsGhost, IntList found) {
        int from = rows.rowStart(row);
        int to = rows.rowStart(row + 1);
        if (from == to || (rows.owns(rows.column(from)) && rows.owns(rows.column(to - 1)))) {
            return;
        }
        for (int entry = from; entry < to; entry++) {
            if (!rows.owns(rows.column(entry)) && needsGhost.test(entry)) {
                found.add(rows.column(entry));
            }
        }
    }

    private SortedMap<Integer, int[]> sends(Communicator owners) {
        if (sends == null) {
            SortedMap<Integer, int[]> wanted = new TreeMap<>();
            Map<Integer, Message> requests = new HashMap<>();
            receives.forEach(range -> requests.put(
                    range.from(),
                    Message.ofInts(Arrays.copyOfRange(ghosts, range.offset(), range.offset() + range.count()))));
            owners.exchange(requests)
                    .forEach((to, request) -> wanted.put(to, shifted(request.ints(), -partition.first(owner))));
            sends = wanted;
        }
        return sends;
    }

    private static int[] indices(Halo.Receive range) {
        return IntStream.range(range.offset(), range.offset() + range.count()).toArray();
    }

    private static int[] shifted(int[] numbers, int by) {
        int[] shifted = new int[numbers.length];
        for (int k = 0; k < numbers.length; k++) {
            shifted[k] = numbers[k] + by;
        }
        return shifted;
    }
}
