package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Message;

/** Parts of a matrix as messages: single entries, sorted by the rank that owns their row, or whole rows. */
public final class RowMessages {
    /** Hears of an entry. */
    public interface Reader {
        void entry(int row, int column, double value);
    }

    /** The entries of one message. */
    public static final class Batch {
        private int[] indices = new int[16];
        private double[] values = new double[8];
        private int count;

        public void add(int row, int column, double value) {
            if (count == values.length) {
                values = ArrayPool.copyOf(values, 2 * count);
                indices = ArrayPool.copyOf(indices, Math.multiplyExact(4, count));
            }
            indices[2 * count] = row;
            indices[2 * count + 1] = column;
            values[count++] = value;
        }

        public Message message() {
            return new Message(ArrayPool.copyOf(indices, 2 * count), ArrayPool.copyOf(values, count));
        }
    }

    private final Partition owners;
    private final Map<Integer, Batch> batches = new HashMap<>();
    private @Nullable Batch latest;
    private int latestOwner;

    public RowMessages(Partition owners) {
        this.owners = owners;
    }

    public void add(int row, int column, double value) {
        int owner = owners.owner(row);
        if (latest == null || owner != latestOwner) {
            latest = batches.computeIfAbsent(owner, absent -> new Batch());
            latestOwner = owner;
        }
        latest.add(row, column, value);
    }

    /** {@return the messages, by rank} Call it once. */
    public Map<Integer, Message> messages() {
        Map<Integer, Message> messages = new HashMap<>();
        batches.forEach((owner, batch) -> messages.put(owner, batch.message()));
        batches.clear();
        latest = null;
        return messages;
    }

    /** Reads such messages, in the order in which their entries were added. */
    public static void read(Collection<Message> messages, Reader reader) {
        for (Message message : messages) {
            for (int k = 0; k < message.doubles().length; k++) {
                reader.entry(message.ints()[2 * k], message.ints()[2 * k + 1], message.doubles()[k]);
            }
        }
    }

    /** {@return whole rows as a message: for each, its length and the global columns of its entries} */
    public static Message pack(CompressedRows rows, int[] chosen, IntUnaryOperator globalIndex) {
        int entries = Arrays.stream(chosen).map(rows::length).sum();
        Message message = new Message(ArrayPool.ints(chosen.length + entries), ArrayPool.doubles(entries));
        for (int k = 0, next = 0; k < chosen.length; k++) {
            message.ints()[k + next] = rows.length(chosen[k]);
            for (int entry = rows.start[chosen[k]]; entry < rows.start[chosen[k] + 1]; entry++) {
                message.doubles()[next++] = rows.value[entry];
                message.ints()[k + next] = globalIndex.applyAsInt(rows.column[entry]);
            }
        }
        return message;
    }

    /** Appends the rows of such a message, with their columns renumbered. */
    public static void unpack(Message message, IntUnaryOperator columnOf, CompressedRows to) {
        to.reserve(message.doubles().length);
        for (int at = 0, next = 0; at < message.ints().length; to.endRow()) {
            for (int left = message.ints()[at++]; left > 0; left--) {
                to.add(columnOf.applyAsInt(message.ints()[at++]), message.doubles()[next++]);
            }
        }
    }
}
