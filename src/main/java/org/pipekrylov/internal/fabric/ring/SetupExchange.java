package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Message;

/**
 * Holds the messages of the set-up. Each rank has two boxes, used in turn, so that a rank that has passed one exchange
 * may send for the next while another still empties its box.
 */
final class SetupExchange {
    private final List<SortedMap<Integer, Message>> boxes;

    /** Each rank's part of the table that is being gathered. */
    private final Message[] contributions;

    private @Nullable Object table;

    SetupExchange(int ranks) {
        contributions = new Message[ranks];
        boxes = Stream.<SortedMap<Integer, Message>>generate(ConcurrentSkipListMap::new)
                .limit(2L * ranks)
                .toList();
    }

    void send(int exchange, int from, Map<Integer, Message> outgoing) {
        outgoing.forEach((to, message) -> box(exchange, to).put(from, message));
    }

    void contribute(int rank, Message own) {
        contributions[rank] = own;
    }

    /** One rank calls it, once all have contributed, and so have taken the last table. */
    void tabulate(Function<List<Message>, ?> maker) {
        table = maker.apply(List.of(contributions));
    }

    Object table() {
        return Objects.requireNonNull(table);
    }

    /** Call it once all ranks have sent. */
    SortedMap<Integer, Message> take(int exchange, int rank) {
        SortedMap<Integer, Message> box = box(exchange, rank);
        SortedMap<Integer, Message> messages = new TreeMap<>(box);
        box.clear();
        return messages;
    }

    private SortedMap<Integer, Message> box(int exchange, int rank) {
        return boxes.get(2 * rank + (exchange & 1));
    }
}
