package org.pipekrylov.internal.fabric.ring;

import java.util.SplittableRandom;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;

/** The sending end of a link, which stamps each message with its modelled arrival. For the sender's thread. */
final class LinkSender {
    private final Link link;
    private final WaitStrategy sender;
    private final WaitStrategy receiver;
    private final int valuesPerRecord;
    private LogGp cost = LogGp.FREE;
    private double extraNanos;
    private double jitterNanos;
    private @Nullable SplittableRandom jitter;
    private double nextDeparture;
    private @Nullable OneToOneRingBuffer opened;

    LinkSender(Link link, WaitStrategy sender, WaitStrategy receiver) {
        this.link = link;
        this.sender = sender;
        this.receiver = receiver;
        this.valuesPerRecord = link.valuesPerRecord();
    }

    /** Takes the costs for a run. The channel tells apart the noise of links that join the same two ranks. */
    void reset(Machine network, double extraNanos, int channel) {
        this.cost = network.between(link.from, link.to);
        this.extraNanos = extraNanos;
        this.jitterNanos = network.noise().jitterNanos();
        this.jitter =
                jitterNanos > 0 ? network.noise().stream(link.from, channel * RankThreads.MAX_RANKS + link.to) : null;
        this.nextDeparture = 0;
    }

    double overheadNanos() {
        return cost.overheadNanos();
    }

    /** Sends at once, whatever the clock says. The message counts as leaving at the given time. */
    void send(double[] values, int count, double readyAt, double lastPosted, int type) {
        double departure = Math.max(readyAt, nextDeparture);
        nextDeparture = departure + cost.gapNanos();
        double arrival = departure + cost.transitNanos(count) + extraNanos;
        if (jitter != null) {
            arrival += Noise.exponential(jitter, jitterNanos);
        }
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
            for (int i = 0; i < length; i++) {
                buffer.putDouble(index + Link.VALUES_OFFSET + i * Double.BYTES, values[sent + i]);
            }
            ring.commit(index);
        }
        receiver.ring();
    }

    private OneToOneRingBuffer awaitRing() {
        OneToOneRingBuffer ring;
        while ((ring = link.ring()) == null) {
            sender.giveWay();
        }
        opened = ring;
        return ring;
    }
}
