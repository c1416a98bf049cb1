package org.pipekrylov.internal.fabric;

import java.util.List;
import org.pipekrylov.internal.fabric.model.Tape;
import org.pipekrylov.internal.measure.Phase;

/**
 * One rank's exchange of boundary entries with its neighbours, and with nobody else: a barrier here would be a hidden
 * reduction. The ranks it sends to need not be those it hears from. For that rank's thread.
 */
public final class Halo {
    /** Entries of a vector, by position, that go to a neighbour. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Send(Link link, int[] positions) {}

    /** A stretch of a vector that a neighbour fills. */
    public record Receive(Link link, int offset, int count) {}

    private final Rank rank;
    private final Send[] sends;
    private final Receive[] receives;
    private final Outbox[] outboxes;
    private final Inbox[] inboxes;
    private final double[] packed;
    private final int channel;

    public Halo(Rank rank, List<Send> sends, List<Receive> receives) {
        this.rank = rank;
        this.sends = sends.toArray(Send[]::new);
        this.receives = receives.toArray(Receive[]::new);
        outboxes = sends.stream().map(send -> rank.outbox(send.link, false)).toArray(Outbox[]::new);
        inboxes = receives.stream().map(receive -> rank.inbox(receive.link)).toArray(Inbox[]::new);
        packed = new double
                [sends.stream().mapToInt(send -> send.positions.length).max().orElse(0)];
        channel = rank.addChannel(new Tape.Channel(
                sends.stream().mapToInt(send -> send.link.to).toArray(),
                sends.stream().mapToInt(send -> send.positions.length).toArray()));
    }

    /** Sends this rank's boundary entries. It pays the send overheads and waits for no one. */
    public void begin(double[] vector) {
        rank.record(Tape.Event.SEND, channel);
        double time = rank.lap(Phase.VECTOR);
        if (sends.length == 0) {
            return;
        }
        for (int neighbour = 0; neighbour < sends.length; neighbour++) {
            int[] positions = sends[neighbour].positions;
            for (int i = 0; i < positions.length; i++) {
                packed[i] = vector[positions[i]];
            }
            outboxes[neighbour].send(packed, positions.length, time, 0, false);
            time += outboxes[neighbour].overheadNanos();
        }
        if (rank.delayed()) {
            rank.clock().awaitUntil(time);
        }
        rank.lap(Phase.HALO);
    }

    /** Waits for the neighbours' entries and stores them in the vector. The time since {@link #begin} was SpMV. */
    public void end(double[] vector) {
        rank.record(Tape.Event.RECEIVE, channel);
        if (receives.length == 0) {
            return;
        }
        double from = rank.lap(Phase.SPMV);
        for (int attempt = 0, missing; (missing = receiveAll(vector)) > 0; attempt = Math.max(attempt, attempt + 1)) {
            rank.pollWhileWaiting();
            rank.waiter().awaitMessages(attempt, missing);
        }
        double due = from;
        double overheads = 0;
        for (Inbox inbox : inboxes) {
            inbox.release();
            due = Math.max(due, inbox.arrival());
            overheads += inbox.overheadNanos();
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
            missing += inboxes[neighbour].tryReceive(vector, receives[neighbour].offset, receives[neighbour].count)
                    ? 0
                    : 1;
        }
        return missing;
    }

    private void awaitStamp(double due) {
        WallClock clock = rank.clock();
        while (rank.wantsPolls() && Double.isNaN(clock.handledAt(due))) {
            rank.pollWhileWaiting();
            rank.waiter().awaitTime();
        }
        clock.awaitUntil(due);
    }
}
