package org.pipekrylov.internal.fabric.host;

import java.util.function.LongSupplier;

/**
 * Tells a JVM that collects without end from one that is busy: its heap stays full, and nearly all time goes to that.
 */
public final class ThrashingDetector {
    private static final double FULL = 0.8;
    private static final double COLLECTING = 0.9;
    private static final long PATIENCE_MILLIS = 4000;

    /** One long collection of a large heap is no sign, and no look is taken during one. */
    private static final int LEAST_LOOKS = 4;

    private int looks;
    private long since;
    private long collectedBefore;

    /** Takes a look at the heap, and returns whether to give up. The collectors are asked only when it is full. */
    public boolean seen(long nowMillis, double fullness, LongSupplier collectingMillis) {
        if (fullness < FULL) {
            looks = 0;
            return false;
        }
        long collected = collectingMillis.getAsLong();
        if (looks == 0 || collected - collectedBefore < COLLECTING * (double) (nowMillis - since)) {
            looks = 0;
            since = nowMillis;
            collectedBefore = collected;
        }
        return ++looks > LEAST_LOOKS && nowMillis - since >= PATIENCE_MILLIS;
    }
}
