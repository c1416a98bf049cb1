package org.pipekrylov.internal.fabric.mpi;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Message;

/** Carries messages between all processes, each of which must already have arrived at the same call. */
final class MessageCollectives {
    private final MpiComm comm;
    private final long ints;
    private final int id;
    private final int size;
    private final Requests request;

    MessageCollectives(MpiComm comm) {
        this.comm = comm;
        ints = comm.constants().ints();
        id = comm.id();
        size = comm.size();
        request = comm.requests(1);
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
        int[] coming = announce(outgoing);
        Map<Integer, NativeBuffer> sent = new HashMap<>();
        Map<Integer, NativeBuffer> received = new HashMap<>();
        outgoing.forEach((to, message) -> {
            if (to != id) {
                sent.put(to, packed(message));
            }
        });
        IntStream.range(0, size)
                .filter(from -> from != id && coming[from] > 0)
                .forEach(from -> received.put(from, new NativeBuffer(4L * coming[from])));
        try (Requests all = comm.requests(sent.size() + received.size())) {
            int[] next = {0};
            received.forEach((from, buffer) ->
                    comm.beginReceive(buffer.address(0), coming[from], ints, from, 0, all.address(next[0]++)));
            sent.forEach((to, buffer) -> comm.beginSend(
                    buffer.address(0),
                    words(Objects.requireNonNull(outgoing.get(to))),
                    ints,
                    to,
                    0,
                    all.address(next[0]++)));
            all.await(false);
        }
        sent.values().forEach(NativeBuffer::close);
        try {
            SortedMap<Integer, Message> messages = new TreeMap<>();
            received.forEach((from, buffer) -> messages.put(from, unpacked(buffer, 0)));
            Optional.ofNullable(outgoing.get(id)).ifPresent(own -> messages.put(id, own));
            return messages;
        } finally {
            received.values().forEach(NativeBuffer::close);
        }
    }

    double[] maxima(double[] own) {
        long bytes = (long) Double.BYTES * own.length;
        try (NativeBuffer both = new NativeBuffer(2 * bytes)) {
            both.bulk().write(0, own, 0, own.length);
            comm.beginMax(both.address(0), both.address(bytes), own.length, request.address(0));
            request.await(false);
            return both.bulk().getDoubleArray(bytes, own.length);
        }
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

    /** Returns how long a message each process has for this one. */
    private int[] announce(Map<Integer, Message> outgoing) {
        try (NativeBuffer counts = new NativeBuffer(8L * size)) {
            outgoing.forEach((to, message) -> counts.bulk().setInt(4L * to, words(message)));
            MpiBindings.check(MpiBindings.ialltoall(
                    counts.address(0), 1, ints, counts.address(4L * size), 1, ints, comm.handle(), request.address(0)));
            request.await(false);
            return counts.bulk().getIntArray(4L * size, size);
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
