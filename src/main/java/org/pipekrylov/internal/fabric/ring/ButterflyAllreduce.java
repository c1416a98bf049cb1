package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Machine;

/**
 * One rank's walk through the {@link Butterfly}, with no lock and no allocation. For that rank's thread. When each step
 * counts as having happened is for its {@link ReductionTiming} to say.
 */
final class ButterflyAllreduce implements Allreduce {
    /** Why a flight can go no further for now. */
    private enum Halt {
        FINISHED,
        NO_MESSAGE,
        NOT_YET_DUE
    }

    private final RingRank rank;
    private final ReductionTiming pacing;
    private final ButterflySchedule.Action[] actions;
    private final @Nullable LinkSender[] outboxes;
    private final @Nullable LinkReceiver[] inboxes;
    private final PendingReduction[] flights;
    private final int lastSend;
    private @Nullable LinkReceiver lastInbox;
    private int oldest;
    private int inFlight;

    private double latestPosting;
    private boolean stopAgreed;

    ButterflyAllreduce(RingRank rank, List<ButterflySchedule.Step> schedule, int width, int depth) {
        this.rank = rank;
        this.pacing = new ReductionTiming(rank);
        actions = schedule.stream().map(ButterflySchedule.Step::action).toArray(ButterflySchedule.Action[]::new);
        outboxes = new LinkSender[actions.length];
        inboxes = new LinkReceiver[actions.length];
        for (int step = 0; step < actions.length; step++) {
            Link link = schedule.get(step).link();
            if (actions[step] == ButterflySchedule.Action.SEND) {
                outboxes[step] = rank.outbox(link, true);
            } else {
                lastInbox = rank.inbox(link);
                inboxes[step] = lastInbox;
            }
        }
        lastSend = Arrays.asList(actions).lastIndexOf(ButterflySchedule.Action.SEND);
        flights = new PendingReduction[depth];
        Arrays.setAll(flights, i -> new PendingReduction(width));
    }

    @Override
    public void reset(Machine network) {

        pacing.reset(network);
        stopAgreed = false;
    }

    @Override
    public boolean stopAgreed() {
        return stopAgreed;
    }

    /** {@return when the last rank posted the blocking reduction that has just ended} All ranks agree on it. */
    double latestPosting() {
        return latestPosting;
    }

    @Override
    public void post(double[] values, int count, int history) {
        PendingReduction flight = flight(inFlight++);
        flight.post(values, count, rank.lap(Phase.VECTOR), rank.waiter().cancelled(), history);
        if (outboxes.length > 0 && outboxes[0] != null) {
            advance(flight, 1);
        }
        pacing.posted(flight);
    }

    @Override
    public void collect(double[] sums) {
        double from = rank.lap(Phase.VECTOR);
        PendingReduction flight = flight(0);
        if (inFlight == 1 && flight.step <= lastSend) {
            pacing.waitsToForward(flight, from);
        }
        boolean dataWasLate = awaitData(flight);
        pacing.arrived(from, lastInbox == null ? 0 : lastInbox.overheadNanos());
        while (pacing.early(flight)) {
            pollWhileAwaitingStamp();
        }
        System.arraycopy(flight.sums, 0, sums, 0, flight.count);
        stopAgreed |= flight.stop;
        latestPosting = flight.lastPosted;
        oldest = oldest + 1 == flights.length ? 0 : oldest + 1;
        inFlight--;
        pacing.ended(flight, from, dataWasLate);
    }

    @Override
    public boolean wantsPolls() {
        return inFlight > 0 && flight(inFlight - 1).step <= lastSend && pacing.forwardsWhileComputing();
    }

    @Override
    public void poll(Phase working) {
        if (wantsPolls() && anyMessage()) {
            double from = rank.lap(working);
            advanceAll();
            pacing.polled(flight(0), from);
        }
    }

    @Override
    public void pollWhileWaiting() {
        if (wantsPolls()) {
            advanceAll();
            pacing.forwardedWhileWaiting();
        }
    }

    /** Returns whether the rank had to wait for data that was not yet in its rings. */
    private boolean awaitData(PendingReduction flight) {
        boolean waited = false;
        for (int attempt = 0; ; attempt = Math.max(attempt, attempt + 1), waited = true) {
            int step = flight.step;
            Halt halt = advanceAll();
            attempt = flight.step == step ? attempt : 0;
            if (halt == Halt.FINISHED) {
                return waited;
            } else if (halt == Halt.NO_MESSAGE) {
                rank.waiter().awaitMessage(attempt);
            } else {
                rank.waiter().awaitTime();
            }
        }
    }

    private void pollWhileAwaitingStamp() {
        if (inFlight > 1) {
            advanceAll();
            pacing.forwardedWhileWaiting();
        }
        rank.waiter().awaitTime();
    }

    private boolean anyMessage() {
        int limit = actions.length;
        for (int age = 0; age < inFlight; age++) {
            PendingReduction flight = flight(age);
            if (flight.step < limit) {
                LinkReceiver inbox = inboxes[flight.step];
                if (inbox == null || inbox.tryReceive(flight.incoming, 0, flight.count, flight.history)) {
                    return true;
                }
            }
            limit = flight.step;
        }
        return false;
    }

    /** Returns what halted the oldest flight. None overtakes an older one, because links deliver in order. */
    private Halt advanceAll() {
        Halt halt = advance(flight(0), actions.length);
        for (int age = 1; age < inFlight; age++) {
            advance(flight(age), flight(age - 1).step);
        }
        return halt;
    }

    private Halt advance(PendingReduction flight, int limit) {
        for (; flight.step < limit; flight.step++) {
            LinkSender outbox = outboxes[flight.step];
            if (outbox != null) {
                outbox.send(
                        flight.sums,
                        flight.count,
                        flight.ready,
                        flight.lastPosted,
                        Link.type(flight.history, flight.stop));
                pacing.sent(flight, outbox.overheadNanos(), flight.step == 0);
                continue;
            }
            LinkReceiver inbox = Objects.requireNonNull(inboxes[flight.step]);
            if (!inbox.tryReceive(flight.incoming, 0, flight.count, flight.history)) {
                return Halt.NO_MESSAGE;
            }
            if (!pacing.receives(flight, inbox)) {
                return Halt.NOT_YET_DUE;
            }
            combine(flight, inbox);
        }
        return Halt.FINISHED;
    }

    private void combine(PendingReduction flight, LinkReceiver inbox) {
        if (actions[flight.step] == ButterflySchedule.Action.ADD) {
            for (int i = 0; i < flight.count; i++) {
                flight.sums[i] += flight.incoming[i];
            }
        } else {
            System.arraycopy(flight.incoming, 0, flight.sums, 0, flight.count);
        }
        flight.lastPosted = Math.max(flight.lastPosted, inbox.lastPosted());
        flight.stop |= inbox.stop();
        inbox.release();
    }

    private PendingReduction flight(int age) {
        int slot = oldest + age;
        return flights[slot < flights.length ? slot : slot - flights.length];
    }
}
