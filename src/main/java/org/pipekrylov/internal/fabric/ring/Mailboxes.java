package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Parcel;

/**
 * Holds the parcels of the set-up. Each rank has two boxes, used in turn, so that a rank that has passed one exchange
 * may send for the next while another still empties its box.
 */
final class Mailboxes {
    private final List<SortedMap<Integer, Parcel>> boxes;

    /** For parcels that all ranks read, likewise. */
    private final Parcel[][] boards;

    Mailboxes(int ranks) {
        boards = new Parcel[2][ranks];
        boxes = Stream.<SortedMap<Integer, Parcel>>generate(ConcurrentSkipListMap::new)
                .limit(2L * ranks)
                .toList();
    }

    void send(int exchange, int from, Map<Integer, Parcel> outgoing) {
        outgoing.forEach((to, parcel) -> box(exchange, to).put(from, parcel));
    }

    /** {@return where the ranks pin their parcels, which stay until the exchange after the next} */
    Parcel[] board(int exchange) {
        return boards[exchange & 1];
    }

    /** Call it once all ranks have sent. */
    SortedMap<Integer, Parcel> take(int exchange, int rank) {
        SortedMap<Integer, Parcel> box = box(exchange, rank);
        SortedMap<Integer, Parcel> parcels = new TreeMap<>(box);
        box.clear();
        return parcels;
    }

    private SortedMap<Integer, Parcel> box(int exchange, int rank) {
        return boxes.get(2 * rank + (exchange & 1));
    }
}
