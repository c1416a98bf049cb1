package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Message;

/**
 * Holds the messages of the set-up. Each rank has two boxes, used in turn, so that a rank that has passed one exchange
 * may send for the next while another still empties its box.
 */
final class SetupExchange {
    private final List<SortedMap<Integer, Message>> boxes;

    /** For messages that all ranks read, likewise. */
    private final Message[][] gatherSlots;

    SetupExchange(int ranks) {
        gatherSlots = new Message[2][ranks];
        boxes = Stream.<SortedMap<Integer, Message>>generate(ConcurrentSkipListMap::new)
                .limit(2L * ranks)
                .toList();
    }

    void send(int exchange, int from, Map<Integer, Message> outgoing) {
        outgoing.forEach((to, message) -> box(exchange, to).put(from, message));
    }

    /** {@return where the ranks leave their messages, which stay until the exchange after the next} */
    Message[] gatherSlots(int exchange) {
        return gatherSlots[exchange & 1];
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
