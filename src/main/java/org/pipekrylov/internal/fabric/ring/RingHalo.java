package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Packer;
import org.pipekrylov.internal.fabric.measure.Phase;

/** A {@link Halo} on rings. */
final class RingHalo implements Halo {
    /** A rank can be one product ahead of its neighbour. */
    static final int MESSAGES = 2;

    /** Tells the noise of its links from that of a reduction's. */
    private static final int NOISE = 1;

    private final RingRank rank;
    private final Packer[] packers;
    private final Receive[] receives;
    private final LinkSender[] senders;
    private final LinkReceiver[] receivers;

    private final double[] packed;
    private int callHash;

    RingHalo(RingRank rank, List<Send> sends, LinkSender[] senders, List<Receive> receives, LinkReceiver[] receivers) {
        this.rank = rank;
        this.packers = sends.stream().map(send -> new Packer(send.positions())).toArray(Packer[]::new);
        this.receives = receives.toArray(Receive[]::new);
        this.senders = senders;
        this.receivers = receivers;
        packed = new double
                [sends.stream().mapToInt(send -> send.positions().length).max().orElse(0)];
    }

    @Override
    public void startRun() {
        for (LinkSender sender : senders) {
            sender.reset(rank.machine(), 0, NOISE);
        }
        for (LinkReceiver receiver : receivers) {
            receiver.reset(rank.machine());
        }
    }

    @Override
    public void begin(double[] vector) {
        callHash = rank.callHash();
        double time = rank.lap(Phase.VECTOR);
        if (packers.length == 0) {
            return;
        }
        for (int neighbour = 0; neighbour < packers.length; neighbour++) {
            int count = packers[neighbour].pack(vector, packed);
            senders[neighbour].send(packed, count, time, 0, Link.type(callHash, false));
            time += senders[neighbour].overheadNanos();
        }
        if (rank.delayed()) {
            rank.clock().awaitUntil(time);
        }
        rank.lap(Phase.HALO);
    }

    @Override
    public void end(double[] vector) {
        if (receives.length == 0) {
            return;
        }
        double from = rank.lap(Phase.SPMV);
        for (int attempt = 0; !receiveAll(vector); ) {
            rank.awaitPosted();
            attempt = awaitRecord(attempt);
        }
        double due = from;
        double overheads = 0;
        for (LinkReceiver receiver : receivers) {
            receiver.release();
            due = Math.max(due, receiver.arrival());
            overheads += receiver.overheadNanos();
        }
        if (rank.delayed()) {
            awaitStamp(Math.max(due, from + overheads));
        }
        rank.lap(Phase.HALO);
    }

    /** Copies what has come, and returns whether that is all. */
    private boolean receiveAll(double[] vector) {
        boolean all = true;
        for (int neighbour = 0; neighbour < receives.length; neighbour++) {
            all &= receivers[neighbour].tryReceive(
                    vector, receives[neighbour].offset(), receives[neighbour].count(), callHash);
        }
        return all;
    }

    /** Waits until there is more to copy. It takes and returns how often the rank has looked. */
    private int awaitRecord(int attempts) {
        for (int attempt = attempts; ; attempt = Math.max(attempt, attempt + 1)) {
            int missing = 0;
            for (int neighbour = 0; neighbour < receives.length; neighbour++) {
                if (!receivers[neighbour].holds(receives[neighbour].count())) {
                    if (receivers[neighbour].hasRecord()) {
                        return attempt;
                    }
                    missing++;
                }
            }
            if (rank.wantsPolls()) {
                rank.pollWhileWaiting();
            }
            rank.waitStrategy().awaitMessages(attempt, missing);
        }
    }

    private void awaitStamp(double due) {
        RankClock clock = rank.clock();
        while (rank.wantsPolls() && Double.isNaN(clock.handledAt(due))) {
            rank.pollWhileWaiting();
            rank.waitStrategy().awaitTime();
        }
        clock.awaitUntil(due);
    }
}
