package org.pipekrylov.internal.fabric.ring;

import java.util.function.LongSupplier;

/** One rank's time, in nanoseconds since the start of the run. A wait spins to its deadline. For that rank's thread. */
final class RankClock {
    private final LongSupplier nanoTime;
    private final long origin;
    private final WaitStrategy waitStrategy;

    RankClock(LongSupplier nanoTime, long origin, WaitStrategy waitStrategy) {
        this.nanoTime = nanoTime;
        this.origin = origin;
        this.waitStrategy = waitStrategy;
    }

    double now() {
        return (double) (nanoTime.getAsLong() - origin);
    }

    void awaitUntil(double deadline) {
        while (now() < deadline && !waitStrategy.cancelled()) {
            waitStrategy.awaitTime();
        }
    }

    /** {@return when the rank handles a message that is ready at an instant: now, or NaN if that lies ahead} */
    double handledAt(double instant) {
        double now = now();
        return now >= instant || waitStrategy.cancelled() ? now : Double.NaN;
    }
}
