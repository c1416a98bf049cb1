package org.pipekrylov.internal.fabric;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.WorkerThread;

/** A rank's thread, which knows the thread that waits for its work. */
public final class RankThread extends WorkerThread {
    private volatile @Nullable Thread caller;

    /** Makes one with the JVM's usual stack if its size is 0. */
    public RankThread(int rank, Runnable work, long stackBytes) {
        super("pipekrylov-rank-" + rank, work, stackBytes);
    }

    /** Says which thread waits for the current one, which must be a rank's, or that none does. */
    public static void workFor(@Nullable Thread waiting) {
        ((RankThread) currentThread()).caller = waiting;
    }

    /** {@return whether a thread is the current one, or waits for it} Solvers may be nested in each other's code. */
    static boolean actsFor(@Nullable Thread wanted) {
        Thread thread = currentThread();
        while (thread instanceof RankThread rank && !rank.equals(wanted)) {
            thread = rank.caller;
        }
        return thread != null && thread.equals(wanted);
    }
}
