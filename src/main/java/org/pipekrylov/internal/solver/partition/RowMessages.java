package org.pipekrylov.internal.solver.partition;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Message;

/** Entries of a matrix, sorted into a parcel for each rank that has one of their rows. */
public final class RowMessages {
    /** Hears of an entry. */
    public interface Reader {
        void entry(int row, int column, double value);
    }

    private record Batch(IntArrayList indices, DoubleStream.Builder values) {}

    private final Partition owners;
    private final Map<Integer, Batch> sacks = new HashMap<>();

    public RowMessages(Partition owners) {
        this.owners = owners;
    }

    public void add(int row, int column, double value) {
        Batch sack = sacks.computeIfAbsent(
                owners.owner(row), owner -> new Batch(new IntArrayList(), DoubleStream.builder()));
        sack.indices.addInt(row);
        sack.indices.addInt(column);
        sack.values.add(value);
    }

    /** {@return the parcels, by rank} Call it once. */
    public Map<Integer, Message> parcels() {
        Map<Integer, Message> parcels = new HashMap<>();
        sacks.forEach((owner, sack) -> parcels.put(
                owner,
                new Message(sack.indices.toIntArray(), sack.values.build().toArray())));
        sacks.clear();
        return parcels;
    }

    /** Reads such parcels, in the order in which their entries were added. */
    public static void read(Collection<Message> parcels, Reader reader) {
        for (Message parcel : parcels) {
            for (int k = 0; k < parcel.doubles().length; k++) {
                reader.entry(parcel.ints()[2 * k], parcel.ints()[2 * k + 1], parcel.doubles()[k]);
            }
        }
    }
}
