package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Finds ranks that wait for each other for good, as those of a method that disagree can. A slow rank is no sign of
 * that: every unfinished rank must have looked for its message again and again, in vain and within one wait, over
 * several stretches of time. For the thread that waits for the ranks.
 */
final class DeadlockDetector {
    private static final long STRETCH_NANOS = 500_000_000;
    private static final int STRETCHES = 3;

    /** The first look after a sample may have begun before it. */
    private static final int LOOKS = 2;

    private final Interconnect interconnect;
    private final AtomicIntegerArray finished;
    private long[] seen = {};
    private long since = System.nanoTime();
    private int stuckFor;
    private boolean suspected;

    DeadlockDetector(Interconnect interconnect) {
        this.interconnect = interconnect;
        this.finished = new AtomicIntegerArray(interconnect.size());
    }

    /** Hears, on a rank's own thread, that it waits for nothing more in this run. */
    void finished(int rank) {
        finished.set(rank, 1);
    }

    /** {@return whether no rank can go on} Call it often while that is {@link #suspected}. */
    boolean found() {
        if (System.nanoTime() - since >= STRETCH_NANOS) {
            sample();
        }
        for (int rank = 0; suspected && rank < seen.length; rank++) {
            interconnect.waitStrategy(rank).wake();
        }
        return stuckFor >= STRETCHES;
    }

    boolean suspected() {
        return suspected;
    }

    private void sample() {
        long[] now = new long[interconnect.size()];
        Arrays.setAll(
                now,
                rank -> finished.get(rank) == 0
                        ? interconnect.waitStrategy(rank).looks()
                        : -1);
        boolean sameWaits = seen.length > 0;
        boolean allLooked = true;
        for (int rank = 0; rank < seen.length; rank++) {
            sameWaits &= now[rank] >>> Integer.SIZE == seen[rank] >>> Integer.SIZE;
            allLooked &= now[rank] == -1 || now[rank] - seen[rank] >= LOOKS;
        }
        // Sleeping ranks are made to look only once no wait has ended for a whole stretch.
        suspected = sameWaits;
        stuckFor = sameWaits && allLooked ? stuckFor + 1 : 0;
        seen = now;
        since = System.nanoTime();
    }
}
