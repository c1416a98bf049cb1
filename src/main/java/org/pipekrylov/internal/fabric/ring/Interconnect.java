package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** What the ranks of a team share: the butterfly's links, the means to wake each other, and the signals. */
final class Interconnect {
    private final WaitStrategy.Flags signals = new WaitStrategy.Flags();
    private final WaitStrategy[] waiters;
    private final ButterflySchedule schedules;
    private final SharedSum meeting;
    private final SetupExchange mailboxes;
    private final Map<Long, Link> halfTaken = new ConcurrentHashMap<>();
    private final int width;
    private final int depth;

    /** Joins ranks for reductions of up to {@code width} values, {@code depth} of them in flight. */
    Interconnect(int ranks, int width, int depth) {
        this.width = width;
        this.depth = depth;
        this.schedules = new ButterflySchedule(ranks, width, depth);
        this.waiters = new WaitStrategy[ranks];
        Arrays.setAll(waiters, rank -> new WaitStrategy(signals, ranks));
        this.meeting = new SharedSum(waiters, width, depth);
        this.mailboxes = new SetupExchange(ranks);
    }

    int size() {
        return waiters.length;
    }

    int width() {
        return width;
    }

    int depth() {
        return depth;
    }

    WaitStrategy.Flags signals() {
        return signals;
    }

    ButterflySchedule schedules() {
        return schedules;
    }

    /** {@return the link of a halo, which each of its two ends asks for once} */
    Link haloLink(int channel, int from, int to, int count) {
        long key = ((long) channel * RankThreads.MAX_RANKS + from) * RankThreads.MAX_RANKS + to;
        Link fresh = new Link(from, to, count, RingHalo.MESSAGES);
        Link first = halfTaken.putIfAbsent(key, fresh);
        return first == null ? fresh : Objects.requireNonNull(halfTaken.remove(key));
    }

    SetupExchange mailboxes() {
        return mailboxes;
    }

    SharedSum meeting() {
        return meeting;
    }

    WaitStrategy waiter(int rank) {
        return waiters[rank];
    }
}
