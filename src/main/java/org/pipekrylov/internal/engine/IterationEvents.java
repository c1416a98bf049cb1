package org.pipekrylov.internal.engine;

import java.util.Queue;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;
import org.pipekrylov.internal.solve.Watcher;

/**
 * Carries the first rank's iterations to the waiting thread. Events circulate between two queues, so the rank neither
 * allocates nor blocks; if the listener falls too far behind, it misses some.
 */
public final class IterationEvents implements Observer, Watcher {
    private static final int MOST_EVENTS = 1 << 16;

    /** Runs on the waiting thread. */
    public interface Listener {
        void iterated(int iteration, double recurredResidual);
    }

    private static final class Event {
        int iteration;
        double residual;
    }

    private final Queue<Event> empty;
    private final Queue<Event> filled;
    private final Listener listener;

    public IterationEvents(int iterationLimit, Listener listener) {
        int capacity = Math.max(2, Math.min(iterationLimit, MOST_EVENTS));
        this.listener = listener;
        empty = new OneToOneConcurrentArrayQueue<>(capacity);
        filled = new OneToOneConcurrentArrayQueue<>(capacity);
        for (int i = 0; i < capacity; i++) {
            empty.add(new Event());
        }
    }

    @Override
    public Watcher watcher(int rank) {
        return rank == 0 ? this : Watcher.NOBODY;
    }

    @Override
    public void iterated(int iteration, double recurred, double trueShare, boolean replaced) {
        Event event = empty.poll();
        if (event != null) {
            event.iteration = iteration;
            event.residual = recurred;
            filled.add(event);
        }
    }

    @Override
    public void catchUp() {
        for (int waiting = filled.size(); waiting > 0; waiting--) {
            Event event = filled.poll();
            if (event == null) {
                return;
            }
            int iteration = event.iteration;
            double residual = event.residual;
            empty.add(event);
            listener.iterated(iteration, residual);
        }
    }
}
