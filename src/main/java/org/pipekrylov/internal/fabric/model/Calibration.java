package org.pipekrylov.internal.fabric.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a calibration found.
 *
 * @param description of the machine, for people
 * @param withinNode null if every node had one rank
 * @param betweenNodes null if there was one node
 * @param reductions by ascending rank count, from 2
 * @param movesOn whether a reduction does, while the ranks compute
 */
public record Calibration(
        String description,
        int ranksPerNode,
        MeasuredWork work,
        @Nullable MeasuredLink withinNode,
        @Nullable MeasuredLink betweenNodes,
        List<Reduction> reductions,
        boolean movesOn) {
    /** The values in a reduction as it is measured. */
    public static final int WIDTH = 4;

    /**
     * The reductions of so many ranks.
     *
     * @param nonBlockingNanos of one that is awaited at once
     * @param busyNanos what one adds to a long product during which it is in flight
     */
    public record Reduction(int ranks, double blockingNanos, double nonBlockingNanos, double busyNanos) {
        public double nanos(boolean blocking) {
            return blocking ? blockingNanos : Math.max(nonBlockingNanos, busyNanos);
        }
    }
}
