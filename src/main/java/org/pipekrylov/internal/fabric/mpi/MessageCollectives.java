package org.pipekrylov.internal.fabric.mpi;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.ButterflyRouter;
import org.pipekrylov.internal.fabric.Message;

/** Carries messages between all processes, each of which must already have arrived at the same call. */
final class MessageCollectives {
    private final MpiComm comm;
    private final long ints;
    private final int id;
    private final int size;
    private final Requests request;
    private final ButterflyRouter router;

    MessageCollectives(MpiComm comm) {
        this.comm = comm;
        ints = comm.constants().ints();
        id = comm.id();
        size = comm.size();
        request = comm.requests(1);
        router = new ButterflyRouter(id, size, this::swap);
    }

    List<Message> gather(Message own) {
        try (NativeBuffer in = packed(own);
                NativeBuffer counts = new NativeBuffer(4L * size);
                NativeBuffer offsets = new NativeBuffer(4L * size + 4)) {
            offsets.bulk().setInt(0, words(own));
            comm.beginGather(offsets.address(0), counts.address(0), 1, ints, request.address(0));
            request.await(false);
            int[] starts = new int[size + 1];
            for (int process = 0; process < size; process++) {
                starts[process + 1] =
                        Math.addExact(starts[process], counts.bulk().getInt(4L * process));
            }
            offsets.bulk().write(0, starts, 0, size);
            try (NativeBuffer out = new NativeBuffer(4L * starts[size])) {
                MpiBindings.check(MpiBindings.iallgatherv(
                        in.address(0),
                        words(own),
                        ints,
                        out.address(0),
                        counts.address(0),
                        offsets.address(0),
                        ints,
                        comm.handle(),
                        request.address(0)));
                request.await(false);
                return IntStream.range(0, size)
                        .mapToObj(process -> unpacked(out, 4L * starts[process]))
                        .toList();
            }
        }
    }

    SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        Map<Integer, Message> others = new HashMap<>(outgoing);
        Message own = others.remove(id);
        Map<Integer, Integer> lengths = new HashMap<>();
        others.forEach((to, message) -> lengths.put(to, words(message)));
        SortedMap<Integer, Message> messages = transfer(others, router.deliver(lengths));
        if (own != null) {
            messages.put(id, own);
        }
        return messages;
    }

    double[] maxima(double[] own) {
        return router.reduce(own, Math::max);
    }

    double[] totals(double[] own) {
        return router.reduce(own, Double::sum);
    }

    /** {@return the length of a message, in ints} It throws if MPI cannot count that far. */
    static int words(Message message) {
        long words = 2 + message.ints().length + 2L * message.doubles().length;
        if (words > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "a process would send " + (words >> 18) + " MiB at once, more than MPI can; use more processes");
        }
        return (int) words;
    }

    /** Gives a partner a message for one of its own. Each first tells the other how long that is. */
    private Message swap(int partner, Message own) {
        Message length = Message.ofInts(words(own));
        Message coming = swap(partner, length, words(length));
        return swap(partner, own, coming.ints()[0]);
    }

    private Message swap(int partner, Message own, int coming) {
        return Objects.requireNonNull(
                transfer(Map.of(partner, own), Map.of(partner, coming)).get(partner));
    }

    /** Sends some messages, and receives others whose senders and lengths are known. */
    private SortedMap<Integer, Message> transfer(Map<Integer, Message> outgoing, Map<Integer, Integer> coming) {
        List<NativeBuffer> sent = new ArrayList<>();
        Map<Integer, NativeBuffer> received = new HashMap<>();
        try (Requests all = comm.requests(outgoing.size() + coming.size())) {
            coming.forEach((from, words) -> {
                NativeBuffer buffer = new NativeBuffer(4L * words);
                comm.beginReceive(buffer.address(0), words, ints, from, 0, all.address(received.size()));
                received.put(from, buffer);
            });
            outgoing.forEach((to, message) -> {
                NativeBuffer buffer = packed(message);
                comm.beginSend(
                        buffer.address(0), words(message), ints, to, 0, all.address(received.size() + sent.size()));
                sent.add(buffer);
            });
            all.await(false);
        }
        sent.forEach(NativeBuffer::close);
        try {
            SortedMap<Integer, Message> messages = new TreeMap<>();
            received.forEach((from, buffer) -> messages.put(from, unpacked(buffer, 0)));
            return messages;
        } finally {
            received.values().forEach(NativeBuffer::close);
        }
    }

    /** The two lengths, the doubles, and the ints. */
    private static NativeBuffer packed(Message message) {
        NativeBuffer buffer = new NativeBuffer(4L * words(message));
        int doubles = message.doubles().length;
        buffer.bulk().write(0, new int[] {doubles, message.ints().length}, 0, 2);
        buffer.bulk().write(8, message.doubles(), 0, doubles);
        buffer.bulk().write(8 + 8L * doubles, message.ints(), 0, message.ints().length);
        return buffer;
    }

    private static Message unpacked(NativeBuffer buffer, long at) {
        int[] lengths = buffer.bulk().getIntArray(at, 2);
        return new Message(
                buffer.bulk().getIntArray(at + 8 + 8L * lengths[0], lengths[1]),
                buffer.bulk().getDoubleArray(at + 8, lengths[0]));
    }
}
