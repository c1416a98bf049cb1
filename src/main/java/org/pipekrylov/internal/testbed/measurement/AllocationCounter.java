package org.pipekrylov.internal.testbed.measurement;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.host.AllocatedBytes;
import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.engine.SolveObserver;

/**
 * Counts the iterations in which ranks allocate, as code does that is not yet compiled. Each costs it some tens of ns.
 */
public final class AllocationCounter implements SolveObserver {
    private final RankCounter[] counters;

    public AllocationCounter(int ranks) {
        this.counters = new RankCounter[ranks];
    }

    @Override
    public IterationObserver iterationObserver(int rank) {
        counters[rank] = new RankCounter();
        return counters[rank];
    }

    /** {@return the most iterations, after its first, in which any one rank allocated} */
    public int allocatingIterations() {
        return Arrays.stream(counters)
                .mapToInt(counter -> counter.allocating)
                .max()
                .orElse(0);
    }

    private static final class RankCounter implements IterationObserver {
        int allocating;
        private boolean started;
        private long allocated;

        @Override
        public void iterated(int iteration, double recurred, double localTrueResidual, boolean replaced) {
            long now = AllocatedBytes.now();
            allocating += started && now != allocated ? 1 : 0;
            allocated = now;
            started = true;
        }
    }
}
