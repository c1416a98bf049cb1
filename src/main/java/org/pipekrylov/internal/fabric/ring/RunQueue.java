package org.pipekrylov.internal.fabric.ring;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Cores;

/**
 * Lets only a few of the ranks that share cores run at a time, and the others in the order in which they became able
 * to. The operating system would give a thousand ranks a thousand shares, and the JIT one, so they would run
 * uncompiled for most of a solve. It takes no lock and allocates nothing.
 */
final class RunQueue {
    /** With a second rank ready for each core, none idles while the next is woken. */
    private static final int RANKS_PER_CORE = 2;

    private final ManyToManyConcurrentArrayQueue<WaitStrategy> ready;

    /** How many more ranks may run. If it is negative, so many wait in the queue. */
    private final AtomicInteger permits = new AtomicInteger(RANKS_PER_CORE * Cores.available());

    private final AtomicLong admissions = new AtomicLong();
    private long admissionsSeen = -1;
    private int widening = 1;

    private RunQueue(int ranks) {
        // A slot is free again only once the rank that emptied it says so, and that one may lose its core.
        ready = new ManyToManyConcurrentArrayQueue<>(2 * ranks);
    }

    /** {@return a queue for one run, unless so few ranks can all run at once} */
    static @Nullable RunQueue of(int ranks) {
        return ranks > RANKS_PER_CORE * Cores.available() ? new RunQueue(ranks) : null;
    }

    /** Has a rank admitted, now or when its turn comes. */
    void enter(WaitStrategy rank) {
        while (!ready.offer(rank)) {
            yieldCore();
        }
        if (permits.getAndDecrement() > 0) {
            admitNext();
        }
    }

    /** Takes back the permit of a rank that goes to sleep, or has finished. */
    void leave() {
        if (permits.getAndIncrement() < 0) {
            admitNext();
        }
    }

    boolean anyWaits() {
        return permits.get() < 0;
    }

    /**
     * Lets ever more ranks run while none gives up its permit, as when a user's code sleeps or waits for another
     * rank's. For the thread that waits for the ranks, now and then.
     *
     * @return whether they were stuck
     */
    boolean widenIfStuck() {
        boolean stuck = admissions.get() == admissionsSeen && anyWaits();
        for (int more = stuck ? widening : 0; more > 0; more--) {
            leave();
        }
        widening = stuck ? 2 * widening : 1;
        admissionsSeen = admissions.get();
        return stuck;
    }

    private void admitNext() {
        WaitStrategy next;
        while ((next = ready.poll()) == null) {
            yieldCore();
        }
        admissions.incrementAndGet();
        next.admit();
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    private static void yieldCore() {
        Thread.yield();
    }
}
