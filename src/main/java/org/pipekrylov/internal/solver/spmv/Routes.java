package org.pipekrylov.internal.solver.spmv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.partition.Partition;

/**
 * Which of its own entries a rank gives to which other, and which it gets: its ghosts. All ranks make theirs together.
 */
public final class Routes {
    private final Rank rank;

    private final int[] ghosts;

    /** The exchanges made so far, by where their ghosts start. */
    private final Map<Integer, Halo> halos = new HashMap<>();

    /** The stretch of the ghosts that each neighbour owns. */
    private final List<Halo.Receive> stretches;

    /** By rank, the own entries that it wants, counted from 0. */
    private final SortedMap<Integer, int[]> wanted = new TreeMap<>();

    /** Takes the places of the ghosts, in ascending order. */
    public Routes(Rank rank, Partition owners, int[] ghosts) {
        this.rank = rank;
        this.ghosts = ghosts;
        stretches = stretches(owners, ghosts);
        Map<Integer, Message> requests = new HashMap<>();
        stretches.forEach(stretch -> requests.put(
                stretch.from(),
                Message.ofInts(Arrays.copyOfRange(ghosts, stretch.offset(), stretch.offset() + stretch.count()))));
        int first = owners.first(rank.id());
        rank.exchange(requests).forEach((asker, places) -> wanted.put(asker, shifted(places.ints(), -first)));
    }

    /**
     * {@return some earlier routes if every rank has the ghosts that it had, and otherwise new ones} A rank never gives
     * a link back.
     */
    public static Routes of(Rank rank, Partition owners, int[] ghosts, @Nullable Routes earlier) {
        return earlier != null && !rank.any(!Arrays.equals(ghosts, earlier.ghosts))
                ? earlier
                : new Routes(rank, owners, ghosts);
    }

    /** {@return how many of some ghosts each neighbour sends} */
    public static IntStream messages(Partition owners, int[] ghosts) {
        return stretches(owners, ghosts).stream().mapToInt(Halo.Receive::count);
    }

    private static List<Halo.Receive> stretches(Partition owners, int[] ghosts) {
        List<Halo.Receive> stretches = new ArrayList<>();
        for (int first = 0, end = 0; first < ghosts.length; first = end) {
            int owner = owners.owner(ghosts[first]);
            while (end < ghosts.length && ghosts[end] < owners.end(owner)) {
                end++;
            }
            stretches.add(new Halo.Receive(owner, first, end - first));
        }
        return stretches;
    }

    /** {@return the exchange that fills a vector's ghosts, which start at a position} */
    public Halo forward(int firstGhost) {
        return halos.computeIfAbsent(firstGhost, this::connect);
    }

    private Halo connect(int firstGhost) {
        List<Halo.Send> sends = new ArrayList<>();
        wanted.forEach((asker, own) -> sends.add(new Halo.Send(asker, shifted(own, VectorLayout.FIRST))));
        return rank.halo(
                sends,
                stretches.stream()
                        .map(stretch ->
                                new Halo.Receive(stretch.from(), firstGhost + stretch.offset(), stretch.count()))
                        .toList());
    }

    /**
     * {@return the opposite exchange} What the others send from their ghosts lands from a position on, as {@link
     * #given} lists it.
     */
    public Halo backward(int firstGhost, int firstReturned) {
        List<Halo.Receive> receives = new ArrayList<>();
        int next = firstReturned;
        for (Map.Entry<Integer, int[]> each : wanted.entrySet()) {
            receives.add(new Halo.Receive(each.getKey(), next, each.getValue().length));
            next += each.getValue().length;
        }
        return rank.halo(
                stretches.stream()
                        .map(stretch -> new Halo.Send(
                                stretch.from(),
                                IntStream.range(0, stretch.count())
                                        .map(k -> firstGhost + stretch.offset() + k)
                                        .toArray()))
                        .toList(),
                receives);
    }

    /** {@return the own entries that others have as ghosts, counted from 0, once for each} */
    public int[] requested() {
        return wanted.values().stream().flatMapToInt(Arrays::stream).toArray();
    }

    /**
     * {@return what the ghosts' owners answer, in the ghosts' order} Each rank answers for the entries that another
     * wants.
     */
    public Collection<Message> ask(Function<int[], Message> answer) {
        Map<Integer, Message> answers = new HashMap<>();
        wanted.forEach((asker, own) -> answers.put(asker, answer.apply(own)));
        return rank.exchange(answers).values();
    }

    /**
     * {@return what the others tell of this rank's entries, as {@link #given} lists them} Each tells of its ghosts,
     * counted from 0.
     */
    public Collection<Message> tell(Function<int[], Message> news) {
        Map<Integer, Message> parcels = new HashMap<>();
        stretches.forEach(stretch -> parcels.put(
                stretch.from(),
                news.apply(IntStream.range(stretch.offset(), stretch.offset() + stretch.count())
                        .toArray())));
        return rank.exchange(parcels).values();
    }

    /** Fills in the ghosts' values, which follow those of so many own entries. */
    public void fillGhosts(double[] values, int own) {
        int next = own;
        for (Message parcel : ask(indices -> Message.ofDoubles(
                Arrays.stream(indices).mapToDouble(index -> values[index]).toArray()))) {
            System.arraycopy(parcel.doubles(), 0, values, next, parcel.doubles().length);
            next += parcel.doubles().length;
        }
    }

    private static int[] shifted(int[] numbers, int by) {
        int[] shifted = new int[numbers.length];
        for (int k = 0; k < numbers.length; k++) {
            shifted[k] = numbers[k] + by;
        }
        return shifted;
    }
}
