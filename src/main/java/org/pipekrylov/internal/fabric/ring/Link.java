package org.pipekrylov.internal.fabric.ring;

import java.util.Objects;
import org.agrona.BitUtil;
import org.agrona.BufferUtil;
import org.agrona.DirectBuffer;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;

/**
 * A ring that carries messages of doubles from one rank to another, in order. The sender writes through a {@link
 * LinkSender} and the receiver reads through a {@link LinkReceiver}. The receiver makes the ring, so that it lies in
 * the memory of the rank that spins on it; and on the heap, so that one limit covers it.
 *
 * <p>A message is one or more records, since a record holds at most an eighth of the ring. Each has the arrival time,
 * the latest posting time, and then doubles; its type holds the hash of the sender's calls, and whether a stop was
 * requested.
 */
final class Link {
    static final int ARRIVAL_OFFSET = 0;
    static final int POSTED_OFFSET = 8;
    static final int VALUES_OFFSET = 16;

    private static final int RECORD_OVERHEAD = RecordDescriptor.HEADER_LENGTH + VALUES_OFFSET;

    /** The smallest ring whose records have room for a value. */
    private static final int MIN_CAPACITY = 256;

    private static final int MAX_CAPACITY = 1 << 30;

    /** The least that the objects at a link's two ends take. */
    private static final int ENDS_BYTES = 400;

    final int from;
    final int to;
    private final int capacity;
    private volatile @Nullable OneToOneRingBuffer ring;

    /**
     * Plans a ring on which the given number of messages fit wherever the last one ended. That a sender never waits for
     * room for the oldest message in the system is what rules out deadlock.
     */
    Link(int from, int to, int longestMessage, int messages) {
        long needed = capacity(longestMessage, messages);
        if (needed > MAX_CAPACITY) {
            throw new IllegalArgumentException("rank " + from + " would send " + longestMessage
                    + " values at once to rank " + to + ", more than a link holds; use another rank count");
        }
        this.from = from;
        this.to = to;
        this.capacity = (int) needed;
    }

    /** {@return the heap that such a link takes, with its two ends} */
    static long bytes(int longestMessage, int messages) {
        return capacity(longestMessage, messages) + RingBufferDescriptor.TRAILER_LENGTH + ENDS_BYTES;
    }

    /** {@return a record's type, which must be positive} */
    static int type(int callHash, boolean stop) {
        return callHash << 3 >>> 1 | 2 | (stop ? 1 : 0);
    }

    /** Copies so many values into a ring's buffer. */
    static void write(double[] values, int from, int count, DirectBuffer buffer, int index) {
        Objects.checkFromIndexSize(from, count, values.length);
        UnsafeApi.copyMemory(
                values,
                offsetOf(from),
                buffer.byteArray(),
                buffer.addressOffset() + index,
                (long) Double.BYTES * count);
    }

    /** Copies so many values out of one. */
    static void read(DirectBuffer buffer, int index, double[] values, int from, int count) {
        Objects.checkFromIndexSize(from, count, values.length);
        UnsafeApi.copyMemory(
                buffer.byteArray(),
                buffer.addressOffset() + index,
                values,
                offsetOf(from),
                (long) Double.BYTES * count);
    }

    private static long offsetOf(int value) {
        return AlignedBytes.FIRST_DOUBLE + (long) Double.BYTES * value;
    }

    int valuesPerRecord() {
        return (int) valuesPerRecord(capacity);
    }

    /** Makes the ring. Call it once, on the receiver's thread. */
    OneToOneRingBuffer open() {
        OneToOneRingBuffer opened =
                new OneToOneRingBuffer(new AlignedBytes(capacity + RingBufferDescriptor.TRAILER_LENGTH));
        ring = opened;
        return opened;
    }

    /** {@return the ring, or null until the receiver has made it} */
    @Nullable
    OneToOneRingBuffer ring() {
        return ring;
    }

    private static long capacity(int longestMessage, int messages) {
        for (long capacity = MIN_CAPACITY; ; capacity *= 2) {
            long perRecord = Math.min(valuesPerRecord(capacity), Math.max(1, longestMessage));
            long records = (longestMessage + perRecord - 1) / perRecord;
            long message = records * RECORD_OVERHEAD + (long) Double.BYTES * longestMessage;
            // Less than one record is lost as padding at the wrap point, and the next header is cleared ahead.
            if (messages * message + RECORD_OVERHEAD + Double.BYTES * perRecord <= capacity) {
                return capacity;
            }
        }
    }

    private static long valuesPerRecord(long capacity) {
        return (capacity / 8 - VALUES_OFFSET) / Double.BYTES;
    }

    /** Bytes that start at a multiple of 64 within their array: on a cache line, where the JVM aligns objects so. */
    private static final class AlignedBytes extends UnsafeBuffer {
        private static final int OFFSET = (int) (-BufferUtil.ARRAY_BASE_OFFSET & (BitUtil.CACHE_LINE_LENGTH - 1));

        private static final long FIRST_DOUBLE = UnsafeApi.arrayBaseOffset(double[].class);

        AlignedBytes(int length) {
            super(ArrayPool.bytes(OFFSET + length), OFFSET, length);
        }

        /** Agrona distrusts every array, since its header can have any length. The offset makes up for that. */
        @Override
        public void verifyAlignment() {}
    }
}
