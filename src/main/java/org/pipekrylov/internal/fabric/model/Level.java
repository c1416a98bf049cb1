package org.pipekrylov.internal.fabric.model;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.Rates;

/**
 * A kind of group of cores, such as those of one cache, one NUMA domain or one node.
 *
 * @param cores in each group, or {@link #ALL} for the network
 * @param link between two ranks that no smaller group holds
 * @param stage what a reduction's stage takes here beyond its message
 * @param memory the bandwidth that a group's ranks share
 */
public record Level(
        int cores, @Nullable LinkCost link, @Nullable Stage stage, @Nullable Rates memory, @Nullable Cache cache) {
    public static final int ALL = Integer.MAX_VALUE;

    /**
     * The time that a library adds to a reduction's message.
     *
     * @param busyNanos the part of a non-blocking stage for which a rank cannot compute
     */
    public record Stage(double blockingNanos, double nonBlockingNanos, double busyNanos) {
        public double nanos(boolean blocking) {
            return blocking ? blockingNanos : nonBlockingNanos;
        }
    }

    public static Level of(int cores, @Nullable LinkCost link) {
        return new Level(cores, link, null, null, null);
    }

    public Level withLink(@Nullable LinkCost other) {
        return new Level(cores, other, stage, memory, cache);
    }

    public Level withStage(Stage other) {
        return new Level(cores, link, other, memory, cache);
    }

    public Level withMemory(@Nullable Rates other) {
        return new Level(cores, link, stage, other, cache);
    }

    public Level withCache(@Nullable Cache other) {
        return new Level(cores, link, stage, memory, other);
    }

    /** {@return this level, where its cache and its memory take so many times as long} */
    public Level slowed(double factor) {
        return new Level(
                cores,
                link,
                stage,
                memory == null ? null : memory.times(1 / factor),
                cache == null ? null : cache.slowed(factor));
    }
}
