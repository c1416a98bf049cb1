package org.pipekrylov.internal.fabric.ring;

import java.lang.invoke.VarHandle;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * How one rank passes the time until a message or a deadline. With a core of its own it spins. Otherwise it yields and
 * then parks until a sender signals, so that thousands of ranks can share two cores.
 */
final class WaitStrategy {
    /** Some tens of microseconds. A longer wait may mean that the peer needs this very core. */
    private static final int SPINS = 2048;

    /** With more ranks than this, a round of yields costs more than being woken. */
    private static final int FEW_RANKS = 64;

    private final Flags flags;
    private final int yields;
    private volatile @Nullable Thread sleeper;

    /** The signals since the sleeper was set, and after how many it is to be woken. */
    private final AtomicInteger signals = new AtomicInteger();

    private volatile int wanted;

    /** How many waits have been long, in the upper half, and how often the rank has looked in the latest. */
    private volatile long looks;

    WaitStrategy(Flags flags, int ranks) {
        this.flags = flags;
        this.yields = ranks <= FEW_RANKS ? 32 : 0;
    }

    /** Thrown in a rank that was waiting when another one failed. */
    static final class Released extends RuntimeException {
        private static final long serialVersionUID = 1;

        Released() {
            super("another rank failed", null, false, false);
        }
    }

    /** What every rank may be told from outside its links. Any thread may use it. */
    static final class Flags {
        /** A rank has failed, so whoever waits must give up. */
        volatile boolean aborted;

        /** The user wants the run to end. Ranks act on it only once a reduction has carried it to all of them. */
        volatile boolean cancelled;

        /** Whether the only rank runs on the thread that asked for it, whose interrupt then cancels. */
        volatile boolean onCaller;

        /** The ranks of this run do not have a core each. Set only between runs. */
        volatile boolean oversubscribed;
    }

    boolean cancelled() {
        return flags.cancelled || (flags.onCaller && Thread.currentThread().isInterrupted());
    }

    /** Passes a moment after a link was found empty for the given time in a row. The caller then looks again. */
    void awaitMessage(int attempt) {
        awaitMessages(attempt, 1);
    }

    /**
     * Likewise for so many empty links, all of which the caller needs. Waking a thread costs far more than a message.
     */
    void awaitMessages(int attempt, int missing) {
        boolean oversubscribed = flags.oversubscribed;
        if (!oversubscribed && attempt < SPINS) {
            Thread.onSpinWait();
            return;
        }
        looked(attempt);
        if (!oversubscribed || attempt < yields) {
            yieldCore();
        } else if (sleeper == null) {
            // The caller must look once more between this and parking, or a signal in between would be lost.
            signals.set(0);
            wanted = Integer.MAX_VALUE;
            sleeper = Thread.currentThread();
        } else {
            checkFailure();
            wanted = missing;
            if (signals.get() < missing) {
                LockSupport.park(this);
            }
            sleeper = null;
        }
    }

    /** Passes a moment after a ring was found full for the given time in a row. */
    void awaitRoom(int attempt) {
        looked(attempt);
        yieldCore();
    }

    long looks() {
        return looks;
    }

    /** Passes a moment of a wait that will end by itself. */
    void awaitTime() {
        if (flags.oversubscribed) {
            yieldCore();
        } else {
            checkFailure();
            Thread.onSpinWait();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    void yieldCore() {
        checkFailure();
        Thread.yield();
    }

    /** Called by a sender, on the receiver's strategy, after it has committed a message. */
    void signal() {
        if (flags.oversubscribed) {
            VarHandle.fullFence();
            Thread thread = sleeper;
            if (thread != null && signals.incrementAndGet() >= wanted) {
                sleeper = null;
                LockSupport.unpark(thread);
            }
        }
    }

    /** Ends the rank's sleep, however many messages it is waiting for. */
    void wake() {
        wanted = 0;
        signal();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the rank writes it.
    private void looked(int attempt) {
        looks = ((looks >>> Integer.SIZE) + (attempt <= (int) looks ? 1 : 0)) << Integer.SIZE | attempt;
    }

    private void checkFailure() {
        if (flags.aborted) {
            throw new Released();
        }
        if (Thread.interrupted()) {
            throw new CancellationException(Thread.currentThread().getName() + " was interrupted");
        }
    }
}
