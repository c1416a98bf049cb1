package org.pipekrylov.internal.solver.engine;

import java.util.concurrent.atomic.AtomicLong;
import org.pipekrylov.internal.solver.checked.IterationObserver;

/**
 * Carries the first rank's iterations to the waiting thread, through a ring that needs no JVM option. The rank neither
 * allocates nor blocks; if the listener falls too far behind, it misses some.
 */
public final class IterationQueue implements SolveObserver, IterationObserver {
    private static final int MOST_EVENTS = 1 << 16;

    /** Runs on the waiting thread. */
    public interface Listener {
        void iterated(int iteration, double recurredResidual);
    }

    private final int[] iterations;
    private final double[] residuals;
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();
    private final Listener listener;

    public IterationQueue(int iterationLimit, Listener listener) {
        this.listener = listener;
        iterations = new int[Math.max(1, Math.min(iterationLimit, MOST_EVENTS))];
        residuals = new double[iterations.length];
    }

    @Override
    public IterationObserver iterationObserver(int rank) {
        return rank == 0 ? this : IterationObserver.NOBODY;
    }

    @Override
    public void iterated(int iteration, double recurred, double localTrueResidual, boolean replaced) {
        long next = written.getPlain();
        if (next - read.getAcquire() < iterations.length) {
            int slot = (int) (next % iterations.length);
            iterations[slot] = iteration;
            residuals[slot] = recurred;
            written.setRelease(next + 1);
        }
    }

    @Override
    public void catchUp() {
        for (long next = read.getPlain(), end = written.getAcquire(); next < end; next++) {
            int slot = (int) (next % iterations.length);
            int iteration = iterations[slot];
            double residual = residuals[slot];
            read.setRelease(next + 1);
            listener.iterated(iteration, residual);
        }
    }
}
