package org.pipekrylov.internal.fabric.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.LinkCost;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.value.Progress;

/**
 * The {@link Butterfly} on the virtual clock, for all ranks at once. A reduction is worked out when it is collected,
 * since only then is it known when each rank looked at its links.
 */
final class VirtualAllreduce {
    /** A reduction in flight: its length, and when each rank posted it and was done with that. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Pending(int count, boolean plain, boolean blocking, double[] posted, double[] resumed) {}

    private final VirtualRank[] ranks;
    private final Progress progress;
    private final List<MessageRound> rounds = new ArrayList<>();

    /** Only a measured machine costs a blocking reduction apart. */
    private final List<MessageRound> blockingRounds = new ArrayList<>();

    private final double hopNanos;
    private final Deque<Pending> inFlight = new ArrayDeque<>();

    /** For each rank, the round of the message that it sends as it posts, or -1 if it must first receive. */
    private final int[] postingRound;

    /** For each rank, which message of that round it is. */
    private final int[] postingMessage;

    /** Whether a rank has something to send after its posting. */
    private final boolean[] forwards;

    private final double[] ready;
    private final double[] owed;

    private final boolean freePlain;
    private long plainCount;

    /** With free plain reductions, those still wait for every rank, but their messages take no time. */
    VirtualAllreduce(VirtualRank[] ranks, Machine machine, Layout layout, boolean freePlain) {
        this.freePlain = freePlain;
        int size = ranks.length;
        this.ranks = ranks;
        progress = machine.progress();
        hopNanos = machine.reductionNanos() / Math.max(1, Butterfly.criticalHops(size));
        postingRound = new int[size];
        postingMessage = new int[size];
        forwards = new boolean[size];
        ready = new double[size];
        owed = new double[size];
        Arrays.fill(postingRound, -1);
        boolean[] started = new boolean[size];
        List<LinkCost> hops = MeasuredHop.byLevel(machine, layout, size, false);
        List<LinkCost> blockingHops = MeasuredHop.byLevel(machine, layout, size, true);
        for (Butterfly.Round round : Butterfly.rounds(size)) {
            Function<List<LinkCost>, MessageRound> costed = byLevel -> new MessageRound(
                    round.from(),
                    round.to(),
                    machine,
                    message -> byLevel.get(layout.levelOf(round.from()[message], round.to()[message])),
                    rounds.size());
            MessageRound messages = costed.apply(hops);
            blockingRounds.add(
                    hops.get(hops.size() - 1) instanceof MeasuredHop ? costed.apply(blockingHops) : messages);
            for (int message = 0; message < messages.from.length; message++) {
                int sender = messages.from[message];
                forwards[sender] = started[sender];
                if (!started[sender]) {
                    postingRound[sender] = rounds.size();
                    postingMessage[sender] = message;
                }
                started[sender] = true;
            }
            for (int message = 0; message < messages.to.length; message++) {
                started[messages.to[message]] = true;
            }
            rounds.add(messages);
        }
    }

    /** Posts a reduction, in a plain iteration or not. */
    void post(int count, boolean plain, boolean blocking) {
        boolean free = plain && freePlain;
        Pending reduction = new Pending(count, plain, blocking, new double[ranks.length], new double[ranks.length]);
        for (int id = 0; id < ranks.length; id++) {
            VirtualRank rank = ranks[id];
            reduction.posted[id] = rank.now();
            rank.spendUntil(
                    Phase.EXPOSED,
                    rank.now()
                            + (free || postingRound[id] < 0
                                    ? 0
                                    : messages(postingRound[id], reduction)
                                            .cost(postingMessage[id])
                                            .sendNanos(count)));
            reduction.resumed[id] = rank.now();
            rank.polling = progress == Progress.POLL && forwards[id];
            Recorder recorder = rank.recorder();
            if (recorder != null) {
                recorder.schedule().posted();
            }
        }
        inFlight.add(reduction);
    }

    /** Ends the oldest reduction. It is plain if both its ends lie in plain iterations. */
    void collect(boolean plain) {
        Pending reduction = inFlight.remove();
        boolean free = plain && reduction.plain && freePlain;
        plainCount += plain && reduction.plain ? 1 : 0;
        double lastPosted = 0;
        for (int id = 0; id < ranks.length; id++) {
            ready[id] = reduction.posted[id] + (rounds.isEmpty() && !free ? hopNanos : 0);
            owed[id] = 0;
            // Without progress the later stages are in effect posted only now, and waiting for that is imbalance.
            boolean postsNow = progress == Progress.NONE && forwards[id] && inFlight.isEmpty();
            lastPosted = Math.max(
                    lastPosted,
                    postsNow && ranks[id].now() > reduction.resumed[id] ? ranks[id].now() : reduction.posted[id]);
        }
        for (int round = 0; round < rounds.size(); round++) {
            exchange(round, reduction, free);
        }
        for (int id = 0; id < ranks.length; id++) {
            finish(id, reduction, lastPosted);
        }
    }

    long plainCount() {
        return plainCount;
    }

    private MessageRound messages(int round, Pending reduction) {
        return (reduction.blocking ? blockingRounds : rounds).get(round);
    }

    private void exchange(int round, Pending reduction, boolean free) {
        MessageRound messages = messages(round, reduction);
        int count = reduction.count;
        boolean byRanks = progress != Progress.OFFLOAD;
        for (int message = 0; message < messages.from.length; message++) {
            int sender = messages.from[message];
            messages.times[message] = ready[sender];
            if (byRanks && !free) {
                double overhead = messages.cost(message).sendNanos(count);
                ready[sender] += overhead;
                owed[sender] += round == postingRound[sender] ? 0 : overhead;
            }
        }
        if (!free) {
            messages.carry(message -> count, hopNanos);
        }
        for (int message = 0; message < messages.to.length; message++) {
            int receiver = messages.to[message];
            double overhead = free ? 0 : messages.cost(message).receiveNanos(count);
            if (byRanks) {
                ready[receiver] =
                        ranks[receiver].handledAt(Math.max(ready[receiver], messages.times[message] - overhead))
                                + overhead;
                owed[receiver] += overhead;
            } else {
                ready[receiver] = Math.max(ready[receiver], messages.times[message]);
                // The rank pays only for the last message.
                owed[receiver] = overhead;
            }
        }
    }

    private void finish(int id, Pending reduction, double lastPosted) {
        VirtualRank rank = ranks[id];
        double from = rank.now();
        double to = Math.max(from + owed[id], ready[id]);
        rank.spendUntil(Phase.IMBALANCE, Math.min(to, lastPosted));
        rank.spendUntil(Phase.EXPOSED, to);
        Recorder recorder = rank.recorder();
        if (recorder != null) {
            recorder.schedule().collected();
            recorder.reduced(
                    lastPosted,
                    ready[id],
                    from - (reduction.resumed[id] - reduction.posted[id]),
                    to,
                    from - reduction.resumed[id]);
        }
        Pending next = inFlight.peek();
        if (next != null && progress != Progress.OFFLOAD) {
            rank.polledSince(from);
        }
        rank.polling &= next != null;
        rank.forgetBefore(next == null ? Double.POSITIVE_INFINITY : next.posted[id]);
    }
}
