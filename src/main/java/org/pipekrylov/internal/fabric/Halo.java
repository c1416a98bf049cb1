package org.pipekrylov.internal.fabric;

import java.util.List;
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

    public Halo(Rank rank, List<Send> sends, List<Receive> receives) {
        this.rank = rank;
        this.sends = sends.toArray(Send[]::new);
        this.receives = receives.toArray(Receive[]::new);
        outboxes = sends.stream().map(send -> rank.outbox(send.link, false)).toArray(Outbox[]::new);
        inboxes = receives.stream().map(receive -> rank.inbox(receive.link)).toArray(Inbox[]::new);
        packed = new double
                [sends.stream().mapToInt(send -> send.positions.length).max().orElse(0)];
    }

    /** Sends this rank's boundary entries. It pays the send overheads and waits for no one. */
    public void begin(double[] vector) {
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
        if (receives.length == 0) {
            return;
        }
        double from = rank.lap(Phase.SPMV);
        double due = from;
        double overheads = 0;
        for (int neighbour = 0; neighbour < receives.length; neighbour++) {
            Inbox inbox = inboxes[neighbour];
            Receive receive = receives[neighbour];
            int attempt = 0;
            while (!inbox.tryReceive(vector, receive.offset, receive.count)) {
                rank.allreduce().pollWhileWaiting();
                rank.waiter().awaitMessage(attempt);
                attempt = Math.max(attempt, attempt + 1);
            }
            inbox.release();
            due = Math.max(due, inbox.arrival());
            overheads += inbox.overheadNanos();
        }
        if (rank.delayed()) {
            awaitStamp(Math.max(due, from + overheads));
        }
        rank.allreduce().waited(from, rank.lap(Phase.HALO));
    }

    private void awaitStamp(double due) {
        Clock clock = rank.clock();
        while (!clock.simulated() && rank.allreduce().wantsPolls() && Double.isNaN(clock.handledAt(due))) {
            rank.allreduce().pollWhileWaiting();
            rank.waiter().awaitTime();
        }
        clock.awaitUntil(due);
    }
}
