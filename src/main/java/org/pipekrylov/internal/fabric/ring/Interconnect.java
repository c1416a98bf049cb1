package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/** What the threads share: the means to find their links and to wake each other, and the flags. */
final class Interconnect {
    /** The channel of the reductions, in which no two ranks meet twice. */
    static final int BUTTERFLY = -1;

    private final WaitStrategy.Flags flags = new WaitStrategy.Flags();
    private final WaitStrategy[] waitStrategies;
    private final SharedSum sharedSum;
    private final SetupExchange setupExchange;
    private final Map<Long, Link> halfTaken = new ConcurrentSkipListMap<>();
    private final int width;
    private final int depth;

    /** Joins ranks for reductions of up to {@code width} values, {@code depth} of them in flight. */
    Interconnect(int ranks, int width, int depth) {
        this.width = width;
        this.depth = depth;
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

    /** Releases the ranks that wait, now or later. */
    void abort() {
        if (!flags.aborted) {
            flags.aborted = true;
            for (WaitStrategy waitStrategy : waitStrategies) {
                waitStrategy.release();
            }
        }
    }

    /**
     * {@return a link, for which each of its two ends asks once with a plan of its own}
     *
     * @param channel that of a halo, or {@link #BUTTERFLY}
     */
    Link meet(int channel, Link planned) {
        long key = ((long) channel * RankThreads.MAX_RANKS + planned.from) * RankThreads.MAX_RANKS + planned.to;
        Link first = halfTaken.putIfAbsent(key, planned);
        return first == null ? planned : Objects.requireNonNull(halfTaken.remove(key));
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
