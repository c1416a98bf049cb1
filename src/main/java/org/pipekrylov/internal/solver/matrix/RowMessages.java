package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Message;

/** Parts of a matrix as messages: single entries, sorted by the rank that owns their row, or whole rows. */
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

    /** {@return whole rows as a message: for each, its length and the global columns of its entries} */
    public static Message pack(CompressedRows rows, int[] chosen, IntUnaryOperator globalIndex) {
        int entries = Arrays.stream(chosen).map(rows::length).sum();
        Message parcel = new Message(new int[chosen.length + entries], new double[entries]);
        for (int k = 0, next = 0; k < chosen.length; k++) {
            parcel.ints()[k + next] = rows.length(chosen[k]);
            for (int entry = rows.start[chosen[k]]; entry < rows.start[chosen[k] + 1]; entry++) {
                parcel.doubles()[next++] = rows.value[entry];
                parcel.ints()[k + next] = globalIndex.applyAsInt(rows.column[entry]);
            }
        }
        return parcel;
    }

    /** Appends the rows of such a message, with their columns renumbered. */
    public static void unpack(Message parcel, IntUnaryOperator columnOf, CompressedRows to) {
        to.reserve(parcel.doubles().length);
        for (int at = 0, next = 0; at < parcel.ints().length; to.endRow()) {
            for (int left = parcel.ints()[at++]; left > 0; left--) {
                to.add(columnOf.applyAsInt(parcel.ints()[at++]), parcel.doubles()[next++]);
            }
        }
    }
}
