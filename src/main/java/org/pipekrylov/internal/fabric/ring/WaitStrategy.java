package org.pipekrylov.internal.fabric.ring;

import java.lang.invoke.VarHandle;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * How one rank passes the time until a message or a deadline. With a core of its own, which the JIT does not need, it
 * spins. Otherwise it yields, or sleeps until a sender signals and the {@link RunQueue} admits it, so that thousands of
 * ranks can share two cores.
 */
final class WaitStrategy {
    /** Some tens of microseconds. A longer wait may mean that the peer needs this very core. */
    private static final int SPINS = 2048;

    /** With more ranks than this, a round of yields costs more than being woken. */
    private static final int FEW_RANKS = 64;

    /** What a {@link #wake} counts for: more signals than a rank ever waits for. */
    private static final int WAKE_UP = 1 << 20;

    private static final int PADDING = 8;

    private final Flags flags;
    private final int yields;

    /** The signals since the rank began to listen for them, and after how many it is to be woken. */
    private final AtomicLong signals = new AtomicLong();

    private final AtomicBoolean asleep = new AtomicBoolean();
    private volatile boolean listening;
    private volatile int wanted;
    private volatile @Nullable Thread thread;
    private volatile boolean admitted;

    /**
     * How many waits have been long, in the upper half, and how often the rank has looked in the latest. A spinning
     * rank writes it, and all ranks' strategies lie side by side, so it has a cache line of padding on each side.
     */
    private final AtomicLongArray looks = new AtomicLongArray(2 * PADDING + 1);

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

        /** They share cores, with each other or with the JIT, and so must not spin. Likewise. */
        volatile boolean sharing;

        /** That of this run, if it has many more ranks than cores. Likewise. */
        volatile @Nullable RunQueue queue;
    }

    boolean cancelled() {
        return flags.cancelled || (flags.onCaller && Thread.currentThread().isInterrupted());
    }

    /** {@return whether ranks may sleep in this run} If not, none need look at another's strategy. */
    boolean sharesCores() {
        return flags.sharing;
    }

    /** Waits for the rank's first turn in a run. */
    void awaitFirstTurn() {
        RunQueue queue = flags.queue;
        if (queue != null) {
            thread = Thread.currentThread();
            queue.enter(this);
            awaitAdmission();
        }
    }

    /** Gives the turn to another rank. */
    void endTurn() {
        RunQueue queue = flags.queue;
        if (queue != null) {
            queue.leave();
        }
    }

    /** Passes a moment after a link was found empty for the given time in a row. The caller then looks again. */
    void awaitMessage(int attempt) {
        awaitMessages(attempt, 1);
    }

    /** Likewise for what only a {@link #wake} announces, whatever messages come meanwhile. */
    void awaitWakeUp(int attempt) {
        awaitMessages(attempt, WAKE_UP);
    }

    /**
     * Likewise for so many empty links, all of which the caller needs. Waking a thread costs far more than a message.
     */
    void awaitMessages(int attempt, int missing) {
        boolean sharing = flags.sharing;
        if (!sharing && attempt < SPINS) {
            Thread.onSpinWait();
            return;
        }
        looked(attempt);
        if (!sharing || (attempt < yields && flags.queue == null)) {
            yieldCore();
        } else if (!listening) {
            // The caller must look once more between this and sleeping, or a signal in between would be lost.
            signals.set(0);
            listening = true;
        } else {
            sleep(missing);
            listening = false;
        }
    }

    /** Passes a moment after a ring was found full for the given time in a row. */
    void awaitRoom(int attempt) {
        looked(attempt);
        yieldCore();
    }

    long looks() {
        return looks.get(PADDING);
    }

    /** Passes a moment of a wait that will end by itself. */
    void awaitTime() {
        if (flags.sharing) {
            yieldCore();
        } else {
            checkFailure();
            Thread.onSpinWait();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    void yieldCore() {
        checkFailure();
        RunQueue queue = flags.queue;
        if (queue != null && queue.anyWaits()) {
            queue.enter(this);
            queue.leave();
            awaitAdmission();
        } else {
            Thread.yield();
        }
    }

    /** Called by a sender, on the receiver's strategy, after it has committed a message. */
    void signal() {
        signal(1);
    }

    /** Ends the rank's sleep, however many messages it is waiting for. */
    void wake() {
        signal(WAKE_UP);
    }

    /** Has the rank see that the run is aborted, if it sleeps or waits for its turn. */
    void release() {
        LockSupport.unpark(thread);
    }

    /** Lets the rank go on. */
    void admit() {
        admitted = true;
        LockSupport.unpark(thread);
    }

    private void signal(int count) {
        if (flags.sharing) {
            VarHandle.fullFence();
            if (listening && signals.addAndGet(count) >= wanted && asleep.compareAndSet(true, false)) {
                RunQueue queue = flags.queue;
                if (queue == null) {
                    admit();
                } else {
                    queue.enter(this);
                }
            }
        }
    }

    /** Whoever ends the sleep first, the rank itself or a sender, is the only one that does. */
    private void sleep(int missing) {
        checkFailure();
        if (thread == null) {
            thread = Thread.currentThread();
        }
        wanted = missing;
        asleep.set(true);
        if (signals.get() < missing || !asleep.compareAndSet(true, false)) {
            endTurn();
            awaitAdmission();
        }
    }

    private void awaitAdmission() {
        while (!admitted) {
            checkFailure();
            LockSupport.park(this);
        }
        admitted = false;
    }

    private void looked(int attempt) {
        long before = looks();
        long waits = (before >>> Integer.SIZE) + (attempt <= (int) before ? 1 : 0);
        looks.lazySet(PADDING, waits << Integer.SIZE | attempt);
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
