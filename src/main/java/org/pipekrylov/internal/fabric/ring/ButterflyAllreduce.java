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
    /** Why a reduction can go no further for now. */
    private enum Halt {
        FINISHED,
        NO_MESSAGE,
        NOT_YET_DUE
    }

    private final RingRank rank;
    private final ReductionTiming timing;
    private final ButterflySchedule.Action[] actions;
    private final @Nullable LinkSender[] senders;
    private final @Nullable LinkReceiver[] receivers;
    private final PendingReduction[] reductions;
    private final int lastSend;
    private @Nullable LinkReceiver lastReceiver;
    private int oldest;
    private int inFlight;

    private double latestPosting;
    private boolean stopAgreed;
    private boolean maximising;

    ButterflyAllreduce(RingRank rank, List<ButterflySchedule.Step> schedule, int width, int depth) {
        this.rank = rank;
        this.timing = new ReductionTiming(rank);
        actions = schedule.stream().map(ButterflySchedule.Step::action).toArray(ButterflySchedule.Action[]::new);
        senders = new LinkSender[actions.length];
        receivers = new LinkReceiver[actions.length];
        for (int step = 0; step < actions.length; step++) {
            Link link = schedule.get(step).link();
            if (actions[step] == ButterflySchedule.Action.SEND) {
                senders[step] = rank.reductionSender(link);
            } else {
                lastReceiver = rank.reductionReceiver(link);
                receivers[step] = lastReceiver;
            }
        }
        lastSend = Arrays.asList(actions).lastIndexOf(ButterflySchedule.Action.SEND);
        reductions = new PendingReduction[depth];
        Arrays.setAll(reductions, i -> new PendingReduction(width));
    }

    @Override
    public void reset(Machine machine) {
        timing.reset(machine);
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
    public void post(double[] values, int count, int callHash) {
        PendingReduction reduction = reduction(inFlight++);
        reduction.post(
                values, count, rank.lap(Phase.VECTOR), rank.waitStrategy().cancelled(), callHash);
        if (senders.length > 0 && senders[0] != null) {
            advance(reduction, 1);
        }
        timing.posted(reduction);
    }

    @Override
    public void collect(double[] sums) {
        double from = rank.lap(Phase.VECTOR);
        PendingReduction reduction = reduction(0);
        if (inFlight == 1 && reduction.step <= lastSend) {
            timing.waitsToForward(reduction, from);
        }
        boolean dataWasLate = awaitData(reduction);
        timing.arrived(from, lastReceiver == null ? 0 : lastReceiver.overheadNanos());
        while (timing.early(reduction)) {
            pollWhileAwaitingStamp();
        }
        System.arraycopy(reduction.sums, 0, sums, 0, reduction.count);
        stopAgreed |= reduction.stop;
        latestPosting = reduction.lastPosted;
        oldest = oldest + 1 == reductions.length ? 0 : oldest + 1;
        inFlight--;
        timing.ended(reduction, from, dataWasLate);
    }

    @Override
    public void maximise(double[] values, int count, int callHash) {
        maximising = true;
        post(values, count, callHash);
        collect(values);
        maximising = false;
    }

    @Override
    public boolean wantsPolls() {
        return inFlight > 0 && reduction(inFlight - 1).step <= lastSend && timing.forwardsWhileComputing();
    }

    @Override
    public void poll(Phase working) {
        if (wantsPolls() && anyMessage()) {
            double from = rank.lap(working);
            advanceAll();
            timing.polled(reduction(0), from);
        }
    }

    @Override
    public void pollWhileWaiting() {
        if (wantsPolls()) {
            advanceAll();
            timing.forwardedWhileWaiting();
        }
    }

    /** Returns whether the rank had to wait for data that was not yet in its rings. */
    private boolean awaitData(PendingReduction reduction) {
        boolean waited = false;
        for (int attempt = 0; ; attempt = Math.max(attempt, attempt + 1), waited = true) {
            int step = reduction.step;
            Halt halt = advanceAll();
            attempt = reduction.step == step ? attempt : 0;
            if (halt == Halt.FINISHED) {
                return waited;
            } else if (halt == Halt.NO_MESSAGE && inFlight == 1) {
                attempt = awaitRecord(Objects.requireNonNull(receivers[reduction.step]), attempt);
            } else if (halt == Halt.NO_MESSAGE) {
                rank.waitStrategy().awaitMessage(attempt);
            } else {
                rank.waitStrategy().awaitTime();
            }
        }
    }

    /** Takes and returns how often the rank has looked. */
    private int awaitRecord(LinkReceiver receiver, int attempts) {
        int attempt = attempts;
        for (; !receiver.hasRecord(); attempt = Math.max(attempt, attempt + 1)) {
            rank.waitStrategy().awaitMessage(attempt);
        }
        return attempt;
    }

    private void pollWhileAwaitingStamp() {
        if (inFlight > 1) {
            advanceAll();
            timing.forwardedWhileWaiting();
        }
        rank.waitStrategy().awaitTime();
    }

    private boolean anyMessage() {
        int limit = actions.length;
        for (int age = 0; age < inFlight; age++) {
            PendingReduction reduction = reduction(age);
            if (reduction.step < limit) {
                LinkReceiver receiver = receivers[reduction.step];
                if (receiver == null
                        || receiver.tryReceive(reduction.incoming, 0, reduction.count, reduction.callHash)) {
                    return true;
                }
            }
            limit = reduction.step;
        }
        return false;
    }

    /** Returns what halted the oldest reduction. None overtakes an older one, because links deliver in order. */
    private Halt advanceAll() {
        Halt halt = advance(reduction(0), actions.length);
        for (int age = 1; age < inFlight; age++) {
            advance(reduction(age), reduction(age - 1).step);
        }
        return halt;
    }

    private Halt advance(PendingReduction reduction, int limit) {
        for (; reduction.step < limit; reduction.step++) {
            LinkSender sender = senders[reduction.step];
            if (sender != null) {
                sender.send(
                        reduction.sums,
                        reduction.count,
                        reduction.ready,
                        reduction.lastPosted,
                        Link.type(reduction.callHash, reduction.stop));
                timing.sent(reduction, sender.overheadNanos(), reduction.step == 0);
                continue;
            }
            LinkReceiver receiver = Objects.requireNonNull(receivers[reduction.step]);
            if (!receiver.tryReceive(reduction.incoming, 0, reduction.count, reduction.callHash)) {
                return Halt.NO_MESSAGE;
            }
            if (!timing.receives(reduction, receiver)) {
                return Halt.NOT_YET_DUE;
            }
            combine(reduction, receiver);
        }
        return Halt.FINISHED;
    }

    private void combine(PendingReduction reduction, LinkReceiver receiver) {
        if (actions[reduction.step] == ButterflySchedule.Action.ADD) {
            Allreduce.combine(reduction.incoming, reduction.sums, reduction.count, maximising);
        } else {
            System.arraycopy(reduction.incoming, 0, reduction.sums, 0, reduction.count);
        }
        reduction.lastPosted = Math.max(reduction.lastPosted, receiver.lastPosted());
        reduction.stop |= receiver.stop();
        receiver.release();
    }

    private PendingReduction reduction(int age) {
        int slot = oldest + age;
        return reductions[slot < reductions.length ? slot : slot - reductions.length];
    }
}
