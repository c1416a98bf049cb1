package org.pipekrylov.internal.solver.engine;

import java.util.Arrays;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.pipekrylov.internal.solver.checked.IterationObserver;

/**
 * Carries the first rank's iterations to the waiting thread, through a queue that needs no JVM option. The rank neither
 * allocates nor blocks; if the listener falls too far behind, it misses some.
 */
public final class IterationQueue implements SolveObserver, IterationObserver {
    private static final int MOST_EVENTS = 1 << 16;

    /** Runs on the waiting thread. */
    public interface Listener {
        void iterated(int iteration, double recurredResidual);
    }

    private static final class Event {
        int iteration;
        double residual;
    }

    private final SpscAtomicArrayQueue<Event> queue;

    /** Filled in turn. There is one more than can wait in the queue, so the next is never being read. */
    private final Event[] events;

    private final Listener listener;
    private int next;

    public IterationQueue(int iterationLimit, Listener listener) {
        this.listener = listener;
        queue = new SpscAtomicArrayQueue<>(Math.min(iterationLimit, MOST_EVENTS));
        events = new Event[queue.capacity() + 1];
        Arrays.setAll(events, each -> new Event());
    }

    @Override
    public IterationObserver iterationObserver(int rank) {
        return rank == 0 ? this : IterationObserver.NOBODY;
    }

    @Override
    public void iterated(int iteration, double recurred, double localTrueResidual, boolean replaced) {
        Event event = events[next];
        event.iteration = iteration;
        event.residual = recurred;
        if (queue.offer(event)) {
            next = (next + 1) % events.length;
        }
    }

    @Override
    public void catchUp() {
        // Only those that are there now, or a slow listener would keep this thread from seeing an interrupt.
        for (int waiting = queue.size(); waiting > 0; waiting--) {
            Event event = queue.element();
            listener.iterated(event.iteration, event.residual);
            queue.remove();
        }
    }
}
