package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Packer;
import org.pipekrylov.internal.fabric.measure.Phase;

/** A {@link Halo} on rings. */
final class RingHalo implements Halo {
    /** A rank can be one product ahead of its neighbour. */
    static final int MESSAGES = 2;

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
        for (int attempt = 0, missing; (missing = receiveAll(vector)) > 0; attempt = Math.max(attempt, attempt + 1)) {
            rank.pollWhileWaiting();
            rank.waitStrategy().awaitMessages(attempt, missing);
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

    /** Copies what has come, and returns how many neighbours are still to be heard from. */
    private int receiveAll(double[] vector) {
        int missing = 0;
        for (int neighbour = 0; neighbour < receives.length; neighbour++) {
            missing += receivers[neighbour].tryReceive(
                            vector, receives[neighbour].offset(), receives[neighbour].count(), callHash)
                    ? 0
                    : 1;
        }
        return missing;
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
