package org.pipekrylov.internal.fabric;

import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * A ring that carries messages of doubles from one rank to another, in order. The sender writes through an {@link
 * Outbox} and the receiver reads through an {@link Inbox}.
 *
 * <p>A message is one or more records, since a record holds at most an eighth of the ring. Each has the arrival time,
 * the latest posting time, and then doubles; its type says whether a stop was requested.
 */
public final class Link {
    static final int ARRIVAL_OFFSET = 0;
    static final int POSTED_OFFSET = 8;
    static final int VALUES_OFFSET = 16;
    static final int PLAIN = 1;
    static final int STOP = 2;

    private static final int MIN_CAPACITY = 2048;
    private static final int MAX_CAPACITY = 1 << 30;

    final int from;
    final int to;
    final OneToOneRingBuffer ring;

    /**
     * Makes a ring on which the given number of messages fit wherever the last one ended. That a sender never waits for
     * room for the oldest message in the system is what rules out deadlock.
     */
    public Link(int from, int to, int longestMessage, int messages) {
        long bytes = (long) messages * (RecordDescriptor.HEADER_LENGTH + VALUES_OFFSET + 8L * longestMessage);
        // Half as much again covers the headers of split messages and the padding at the wrap point.
        long needed = Math.max(MIN_CAPACITY, bytes + bytes / 2);
        if (needed > MAX_CAPACITY) {
            throw new IllegalArgumentException("rank " + from + " would send " + longestMessage
                    + " values at once to rank " + to + ", more than a link holds; use another rank count");
        }
        int capacity = BitUtil.findNextPositivePowerOfTwo((int) needed);
        this.from = from;
        this.to = to;
        this.ring = new OneToOneRingBuffer(new UnsafeBuffer(BufferUtil.allocateDirectAligned(
                capacity + RingBufferDescriptor.TRAILER_LENGTH, 2 * BitUtil.CACHE_LINE_LENGTH)));
    }

    public int from() {
        return from;
    }

    public int to() {
        return to;
    }
}
