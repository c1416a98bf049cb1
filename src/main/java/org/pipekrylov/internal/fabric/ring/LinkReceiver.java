package org.pipekrylov.internal.fabric.ring;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.model.Machine;

/** The receiving end of a link. For the receiver's thread. */
final class LinkReceiver {
    private static final MessageHandler DISCARD = (type, buffer, index, length) -> {};

    private final Link link;
    private final OneToOneRingBuffer ring;
    private double overheadNanos;
    private int received;
    private double arrival;
    private double lastPosted;
    private boolean stop;

    LinkReceiver(Link link) {
        this.link = link;
        this.ring = link.open();
    }

    void reset(Machine machine) {
        overheadNanos = machine.between(link.from, link.to).overheadNanos();
    }

    /**
     * Copies what is there of the next message. Repeat it with the same arguments until it succeeds; it then keeps
     * succeeding until {@link #release}.
     *
     * @param callHash the receiver's at the start of this exchange, which must be the sender's
     * @return whether the message is whole, whatever its stamp says
     */
    boolean tryReceive(double[] values, int offset, int count, int callHash) {
        while (received < count && hasRecord()) {
            copyRecord(values, offset + received, Link.type(callHash, true));
            ring.read(DISCARD, 1);
        }
        return received == count;
    }

    /**
     * {@return whether there is anything to read} It looks at the one cache line that reading would. A rank that waits
     * asks this in a loop, so that the JIT does not take all the code of an exchange for hot, and compile it while the
     * ranks need their cores.
     */
    boolean hasRecord() {
        return ring.buffer().getIntVolatile(RecordDescriptor.lengthOffset(head())) > 0;
    }

    /** {@return whether a message of so many values is whole} */
    boolean holds(int count) {
        return received == count;
    }

    void release() {
        received = 0;
    }

    /**
     * Copies the first record where it lies, unless it is the padding at the wrap point. A handler would have to be
     * told of the array, and storing a reference marks the collector's card table.
     */
    private void copyRecord(double[] values, int offset, int expected) {
        DirectBuffer buffer = ring.buffer();
        int head = head();
        int type = buffer.getInt(RecordDescriptor.typeOffset(head));
        if (type == RingBuffer.PADDING_MSG_TYPE_ID) {
            return;
        } else if ((type | 1) != expected) {
            throw MisuseException.disagreement(
                    "rank " + link.to + " got a message that rank " + link.from + " sent in another step");
        }
        int index = RecordDescriptor.encodedMsgOffset(head);
        int length = buffer.getInt(RecordDescriptor.lengthOffset(head)) - RecordDescriptor.HEADER_LENGTH;
        int count = (length - Link.VALUES_OFFSET) / Double.BYTES;
        arrival = buffer.getDouble(index + Link.ARRIVAL_OFFSET);
        lastPosted = buffer.getDouble(index + Link.POSTED_OFFSET);
        stop = type == expected;
        Link.read(buffer, index + Link.VALUES_OFFSET, values, offset, count);
        received += count;
    }

    private int head() {
        return (int) ring.consumerPosition() & (ring.capacity() - 1);
    }

    double overheadNanos() {
        return overheadNanos;
    }

    /** {@return the earliest time at which the receiver has the message, its overhead included} */
    double arrival() {
        return arrival;
    }

    double lastPosted() {
        return lastPosted;
    }

    boolean stop() {
        return stop;
    }
}
