package org.pipekrylov.internal.experiment;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.pipekrylov.internal.engine.Observer;
import org.pipekrylov.internal.method.Watcher;

/** Watches a timed run for what would falsify it: ranks that lose their cores, and code that is not yet compiled. */
public final class Meter implements Observer {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Gauge[] gauges;
    private final int iterations;
    private final boolean watchesAllocation;

    /** Watches a run of so many iterations. Watching allocation costs some tens of nanoseconds in each. */
    public Meter(int ranks, int iterations, boolean watchesAllocation) {
        this.gauges = new Gauge[ranks];
        this.iterations = iterations;
        this.watchesAllocation = watchesAllocation;
    }

    @Override
    public Watcher watcher(int rank) {
        gauges[rank] = new Gauge();
        return gauges[rank];
    }

    /** {@return the most iterations, after its first, in which any one rank allocated} */
    public int allocatingIterations() {
        return Arrays.stream(gauges).mapToInt(gauge -> gauge.allocating).max().orElse(0);
    }

    /** {@return the smallest share of the time for which a rank was running} */
    double coreShare() {
        return Arrays.stream(gauges).mapToDouble(gauge -> gauge.share).min().orElse(1);
    }

    private final class Gauge implements Watcher {
        int allocating;
        double share = 1;
        private boolean started;
        private long firstWall;
        private long firstCpu;
        private long allocated;

        @Override
        public void iterated(int iteration, double recurred, double trueShare, boolean replaced) {
            if (watchesAllocation) {
                long now = THREADS.getCurrentThreadAllocatedBytes();
                allocating += started && now != allocated ? 1 : 0;
                allocated = now;
            } else if (!started) {
                firstCpu = THREADS.getCurrentThreadCpuTime();
                firstWall = System.nanoTime();
            } else if (iteration >= iterations) {
                long wall = System.nanoTime() - firstWall;
                share = Math.min(1, (THREADS.getCurrentThreadCpuTime() - firstCpu) / (double) wall);
            }
            started = true;
        }
    }
}
