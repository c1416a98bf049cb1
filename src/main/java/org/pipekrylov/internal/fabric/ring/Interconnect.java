package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/** What the threads share: the butterfly's links, the means to wake each other, and the flags. */
final class Interconnect {
    private final WaitStrategy.Flags flags = new WaitStrategy.Flags();
    private final WaitStrategy[] waitStrategies;
    private final ButterflySchedule schedules;
    private final SharedSum sharedSum;
    private final SetupExchange setupExchange;
    private final Map<Long, Link> halfTaken = new ConcurrentSkipListMap<>();
    private final int width;
    private final int depth;

    /** Joins ranks for reductions of up to {@code width} values, {@code depth} of them in flight. */
    Interconnect(int ranks, int width, int depth) {
        this.width = width;
        this.depth = depth;
        this.schedules = new ButterflySchedule(ranks, width, depth);
        this.waitStrategies = new WaitStrategy[ranks];
        Arrays.setAll(waitStrategies, rank -> new WaitStrategy(flags, ranks));
        this.sharedSum = new SharedSum(waitStrategies, width, depth);
        this.setupExchange = new SetupExchange(ranks);
    }

    int size() {
        return waitStrategies.length;
    }

    int width() {
        return width;
    }

    int depth() {
        return depth;
    }

    WaitStrategy.Flags flags() {
        return flags;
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

    SetupExchange setupExchange() {
        return setupExchange;
    }

    SharedSum sharedSum() {
        return sharedSum;
    }

    WaitStrategy waitStrategy(int rank) {
        return waitStrategies[rank];
    }
}
