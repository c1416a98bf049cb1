package org.pipekrylov.internal.fabric.ring;

import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.model.Machine;

/** The receiving end of a link. For the receiver's thread. */
final class LinkReceiver implements MessageHandler {
    private static final double[] NOWHERE = {};

    private final Link link;
    private final OneToOneRingBuffer ring;
    private double overheadNanos;
    private double[] destination = NOWHERE;
    private int start;
    private int expected;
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
        if (received < count) {
            expected = Link.type(callHash, true);
            destination = values;
            start = offset;
            // A read that only skips the padding at the wrap point returns 0 too, so it takes two to mean "empty".
            for (int empty = 0; received < count && empty < 2; ) {
                empty = ring.read(this, 1) == 0 ? empty + 1 : 0;
            }
        }
        return received == count;
    }

    /**
     * {@return whether there is anything to read} It looks at the one cache line that reading would. A rank that waits
     * asks this in a loop, so that the JIT does not take all the code of an exchange for hot, and compile it while the
     * ranks need their cores.
     */
    boolean hasRecord() {
        int head = (int) ring.consumerPosition() & (ring.capacity() - 1);
        return ring.buffer().getIntVolatile(RecordDescriptor.lengthOffset(head)) > 0;
    }

    /** {@return whether a message of so many values is whole} */
    boolean holds(int count) {
        return received == count;
    }

    void release() {
        received = 0;
    }

    @Override
    public void onMessage(int type, MutableDirectBuffer buffer, int index, int length) {
        arrival = buffer.getDouble(index + Link.ARRIVAL_OFFSET);
        lastPosted = buffer.getDouble(index + Link.POSTED_OFFSET);
        if ((type | 1) != expected) {
            throw MisuseException.disagreement(
                    "rank " + link.to + " got a message that rank " + link.from + " sent in another step");
        }
        stop = type == expected;
        int count = (length - Link.VALUES_OFFSET) / Double.BYTES;
        Link.read(buffer, index + Link.VALUES_OFFSET, destination, start + received, count);
        received += count;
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
