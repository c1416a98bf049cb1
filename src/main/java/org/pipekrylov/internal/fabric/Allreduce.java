package org.pipekrylov.internal.fabric;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.Progress;
import org.pipekrylov.internal.measure.Phase;

/**
 * One rank's walk through the {@link Butterfly}, with no lock and no allocation. For that rank's thread.
 *
 * <p>Data moves as early as it can, and stamps say when it counts as having moved. Only {@link #collect} waits for a
 * stamp, so a rank with other work pays nothing for latency.
 */
final class Allreduce implements Collective {
    /** Why a flight can go no further for now. */
    private enum Halt {
        FINISHED,
        NO_MESSAGE,
        NOT_YET_DUE
    }

    private final Rank rank;
    private final Schedules.Action[] actions;
    private final @Nullable Outbox[] outboxes;
    private final @Nullable Inbox[] inboxes;
    private final Flight[] flights;
    private final int lastSend;
    private @Nullable Inbox lastInbox;
    private int oldest;
    private int inFlight;
    private Progress progress = Progress.OFFLOAD;

    /** The added latency of a rank that has no hop to put it on. */
    private double loneNanos;

    /** Send and receive overheads that the rank has incurred and not yet sat out. */
    private double owedNanos;

    private double latestPosting;
    private boolean stopAgreed;

    Allreduce(Rank rank, List<Schedules.Step> schedule, int width, int depth) {
        this.rank = rank;
        actions = schedule.stream().map(Schedules.Step::action).toArray(Schedules.Action[]::new);
        outboxes = new Outbox[actions.length];
        inboxes = new Inbox[actions.length];
        for (int step = 0; step < actions.length; step++) {
            Link link = schedule.get(step).link();
            if (actions[step] == Schedules.Action.SEND) {
                outboxes[step] = rank.outbox(link, true);
            } else {
                lastInbox = rank.inbox(link);
                inboxes[step] = lastInbox;
            }
        }
        lastSend = Arrays.asList(actions).lastIndexOf(Schedules.Action.SEND);
        flights = new Flight[depth];
        Arrays.setAll(flights, i -> new Flight(width));
    }

    @Override
    public void reset(Network network) {

        progress = network.progress();
        loneNanos = actions.length == 0 ? network.reductionNanos() : 0;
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
    public void post(double[] values, int count) {
        double now = rank.lap(Phase.VECTOR);

        Flight flight = flight(inFlight++);
        flight.post(values, count, now, rank.waiter().cancelled());
        flight.ready += loneNanos;
        if (actions.length > 0 && actions[0] == Schedules.Action.SEND) {
            advance(flight, 1);
            if (progress == Progress.OFFLOAD) {
                owedNanos += Objects.requireNonNull(outboxes[0]).overheadNanos();
            }
        }
        payOverheads(now);
        flight.overheadNanos = rank.lap(Phase.EXPOSED) - now;
    }

    @Override
    public void collect(double[] sums) {
        double from = rank.lap(Phase.VECTOR);
        Flight flight = flight(0);
        if (progress == Progress.NONE && flights.length == 1 && flight.step <= lastSend && from > flight.ready) {
            // The later stages are in effect posted only now, so whoever waits for this rank suffers imbalance.
            flight.lastPosted = from;
        }
        boolean dataWasLate = awaitData(flight);
        if (progress == Progress.OFFLOAD && lastInbox != null) {
            owedNanos += lastInbox.overheadNanos();
        }
        payOverheads(from);
        awaitStamp(flight.ready);
        System.arraycopy(flight.sums, 0, sums, 0, flight.count);
        stopAgreed |= flight.stop;
        latestPosting = flight.lastPosted;
        oldest = oldest + 1 == flights.length ? 0 : oldest + 1;
        inFlight--;
        if (rank.timed()) {
            account(flight, from, dataWasLate);
        }
    }

    @Override
    public boolean wantsPolls() {
        return inFlight > 0 && flight(inFlight - 1).step <= lastSend && progress != Progress.NONE;
    }

    @Override
    public void poll(Phase working) {
        if (wantsPolls() && anyMessage()) {
            double from = rank.lap(working);
            advanceAll();
            payOverheads(from);
            flight(0).overheadNanos += rank.lap(Phase.EXPOSED) - from;
        }
    }

    @Override
    public void pollWhileWaiting() {
        if (wantsPolls()) {
            advanceAll();
            owedNanos = 0;
        }
    }

    /** Returns whether the rank had to wait for data that was not yet in its rings. */
    private boolean awaitData(Flight flight) {

        for (int attempt = 0; ; attempt = Math.max(attempt, attempt + 1)) {
            Halt halt = advanceAll();
            if (halt == Halt.FINISHED) {
                return attempt > 0;
            } else if (halt == Halt.NO_MESSAGE) {
                rank.waiter().awaitMessage(attempt);
            } else {
                rank.waiter().awaitTime();
            }
        }
    }

    private void awaitStamp(double ready) {
        WallClock clock = rank.clock();
        if (!rank.delayed()) {
            return;
        }
        while (inFlight > 1 && Double.isNaN(clock.handledAt(ready))) {
            advanceAll();
            owedNanos = 0;
            rank.waiter().awaitTime();
        }
        clock.awaitUntil(ready);
    }

    private void account(Flight flight, double from, boolean dataWasLate) {
        double to = rank.clock().now();
        rank.lapAt(Phase.IMBALANCE, Math.max(from, Math.min(to, flight.lastPosted)));
        rank.lapAt(Phase.EXPOSED, to);
        double waitStart = from - flight.overheadNanos;
        rank.recorder()
                .reduced(flight.lastPosted, dataWasLate ? to : flight.ready, waitStart, to, waitStart - flight.posted);
    }

    private boolean anyMessage() {
        int limit = actions.length;
        for (int age = 0; age < inFlight; age++) {
            Flight flight = flight(age);
            if (flight.step < limit) {
                Inbox inbox = inboxes[flight.step];
                if (inbox == null || inbox.tryReceive(flight.incoming, 0, flight.count)) {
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

    private Halt advance(Flight flight, int limit) {
        for (; flight.step < limit; flight.step++) {
            Outbox outbox = outboxes[flight.step];
            if (outbox != null) {
                outbox.send(flight.sums, flight.count, flight.ready, flight.lastPosted, flight.stop);
                if (progress != Progress.OFFLOAD) {
                    busy(flight, flight.ready, outbox.overheadNanos());
                }
                continue;
            }
            Inbox inbox = Objects.requireNonNull(inboxes[flight.step]);
            if (!inbox.tryReceive(flight.incoming, 0, flight.count)) {
                return Halt.NO_MESSAGE;
            }
            if (progress == Progress.OFFLOAD) {
                flight.ready = Math.max(flight.ready, inbox.arrival());
            } else {
                double handled =
                        rank.clock().handledAt(Math.max(flight.ready, inbox.arrival() - inbox.overheadNanos()));
                if (Double.isNaN(handled)) {
                    return Halt.NOT_YET_DUE;
                }
                busy(flight, handled, inbox.overheadNanos());
            }
            combine(flight, inbox);
        }
        return Halt.FINISHED;
    }

    private void combine(Flight flight, Inbox inbox) {
        if (actions[flight.step] == Schedules.Action.ADD) {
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

    private void busy(Flight flight, double from, double overheadNanos) {
        flight.ready = from + overheadNanos;
        owedNanos += overheadNanos;
    }

    private void payOverheads(double from) {
        if (owedNanos > 0) {
            rank.clock().awaitUntil(from + owedNanos);
            owedNanos = 0;
        }
    }

    private Flight flight(int age) {
        int slot = oldest + age;
        return flights[slot < flights.length ? slot : slot - flights.length];
    }
}
