package org.pipekrylov.internal.fabric.ring;

import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.LatencyInjector;
import org.pipekrylov.internal.fabric.model.Machine;

/** The sending end of a link, which stamps each message with its modelled arrival. For the sender's thread. */
final class LinkSender {
    private final Link link;
    private final WaitStrategy sender;
    private final WaitStrategy receiver;
    private final int valuesPerRecord;
    private final LatencyInjector latency = new LatencyInjector();
    private @Nullable OneToOneRingBuffer opened;

    LinkSender(Link link, WaitStrategy sender, WaitStrategy receiver) {
        this.link = link;
        this.sender = sender;
        this.receiver = receiver;
        this.valuesPerRecord = link.valuesPerRecord();
    }

    void reset(Machine machine, double extraNanos, int channel) {
        latency.reset(machine, link.from, link.to, extraNanos, channel * RankThreads.MAX_RANKS + link.to);
    }

    double overheadNanos() {
        return latency.overheadNanos();
    }

    /** Sends at once, whatever the clock says. The message counts as leaving at the given time. */
    void send(double[] values, int count, double readyAt, double lastPosted, int type) {
        double arrival = latency.arrival(count, readyAt);
        OneToOneRingBuffer ring = opened != null ? opened : awaitRing();
        AtomicBuffer buffer = ring.buffer();
        for (int sent = 0; sent < count; sent += valuesPerRecord) {
            int length = Math.min(valuesPerRecord, count - sent);
            int index;
            for (int attempt = 0;
                    (index = ring.tryClaim(type, Link.VALUES_OFFSET + length * Double.BYTES)) < 0;
                    attempt++) {
                receiver.wake();
                sender.awaitRoom(attempt);
            }
            buffer.putDouble(index + Link.ARRIVAL_OFFSET, arrival);
            buffer.putDouble(index + Link.POSTED_OFFSET, lastPosted);
            Link.write(values, sent, length, buffer, index + Link.VALUES_OFFSET);
            ring.commit(index);
        }
        if (sender.sharesCores()) {
            receiver.signal();
        }
    }

    private OneToOneRingBuffer awaitRing() {
        OneToOneRingBuffer ring;
        while ((ring = link.ring()) == null) {
            sender.yieldCore();
        }
        opened = ring;
        return ring;
    }
}
