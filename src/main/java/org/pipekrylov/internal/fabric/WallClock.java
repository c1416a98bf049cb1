package org.pipekrylov.internal.fabric;

import java.util.function.LongSupplier;
import org.pipekrylov.internal.measure.Phase;

/** Real time: work takes what it takes, and a wait spins to its deadline. */
final class WallClock implements Clock {
    private final LongSupplier nanoTime;
    private final long origin;
    private final Waiter waiter;

    WallClock(LongSupplier nanoTime, long origin, Waiter waiter) {
        this.nanoTime = nanoTime;
        this.origin = origin;
        this.waiter = waiter;
    }

    @Override
    public double now() {
        return (double) (nanoTime.getAsLong() - origin);
    }

    @Override
    public void worked(Phase phase, double bytes) {}

    @Override
    public void awaitUntil(double deadline) {
        while (now() < deadline && !waiter.cancelled()) {
            waiter.awaitTime();
        }
    }

    @Override
    public boolean simulated() {
        return false;
    }

    @Override
    public void attended(double from, double to) {}

    @Override
    public void forgetBefore(double instant) {}

    @Override
    public double handledAt(double instant) {
        double now = now();
        return now >= instant || waiter.cancelled() ? now : Double.NaN;
    }
}
