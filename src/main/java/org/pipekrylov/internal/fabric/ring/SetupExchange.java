package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Message;

/**
 * Holds the parcels of the set-up. Each rank has two boxes, used in turn, so that a rank that has passed one exchange
 * may send for the next while another still empties its box.
 */
final class SetupExchange {
    private final List<SortedMap<Integer, Message>> boxes;

    /** For parcels that all ranks read, likewise. */
    private final Message[][] boards;

    SetupExchange(int ranks) {
        boards = new Message[2][ranks];
        boxes = Stream.<SortedMap<Integer, Message>>generate(ConcurrentSkipListMap::new)
                .limit(2L * ranks)
                .toList();
    }

    void send(int exchange, int from, Map<Integer, Message> outgoing) {
        outgoing.forEach((to, parcel) -> box(exchange, to).put(from, parcel));
    }

    /** {@return where the ranks pin their parcels, which stay until the exchange after the next} */
    Message[] board(int exchange) {
        return boards[exchange & 1];
    }

    /** Call it once all ranks have sent. */
    SortedMap<Integer, Message> take(int exchange, int rank) {
        SortedMap<Integer, Message> box = box(exchange, rank);
        SortedMap<Integer, Message> parcels = new TreeMap<>(box);
        box.clear();
        return parcels;
    }

    private SortedMap<Integer, Message> box(int exchange, int rank) {
        return boxes.get(2 * rank + (exchange & 1));
    }
}
