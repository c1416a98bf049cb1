package org.pipekrylov.internal.fabric.model;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Where latency is injected on the wall clock: it gives each message of one link the time before which its receiver may
 * not use it. The data travels at once, so the sender pays nothing but its overhead. For the sender's thread.
 */
public final class LatencyInjector {
    private LogGp cost = LogGp.FREE;
    private double extraNanos;
    private double jitterNanos;
    private @Nullable SplittableRandom jitter;
    private double nextDeparture;

    /**
     * Takes the costs for a run.
     *
     * @param extraNanos this link's share of the latency that is added to a reduction
     * @param stream tells its noise from that of the sender's other links
     */
    public void reset(Machine machine, int from, int to, double extraNanos, int stream) {
        this.cost = machine.between(from, to);
        this.extraNanos = extraNanos;
        this.jitterNanos = machine.noise().jitterNanos();
        this.jitter = jitterNanos > 0 ? machine.noise().stream(from, stream) : null;
        this.nextDeparture = 0;
    }

    public double overheadNanos() {
        return cost.overheadNanos();
    }

    /** {@return when a message of so many values arrives, if it is ready to leave at an instant} */
    public double arrival(int count, double readyAt) {
        double departure = Math.max(readyAt, nextDeparture);
        nextDeparture = departure + cost.gapNanos();
        double arrival = departure + cost.transitNanos(count) + extraNanos;
        return jitter == null ? arrival : arrival + Noise.exponential(jitter, jitterNanos);
    }
}
