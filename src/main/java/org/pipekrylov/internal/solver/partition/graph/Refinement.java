package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;

/** Sweeps over the boundaries between all parts, and makes each move that loses nothing and overloads no part. */
final class Refinement {
    private final Gains gains;
    private final Assignment assignment;
    private final long mostLoad;
    private final boolean[] due;

    private Refinement(Gains gains, long mostLoad) {
        this.gains = gains;
        this.assignment = gains.assignment;
        this.mostLoad = mostLoad;
        this.due = new boolean[assignment.graph.size()];
        Arrays.fill(due, true);
    }

    static void refine(Gains gains, long mostLoad, int sweeps) {
        Refinement refinement = new Refinement(gains, mostLoad);
        for (int sweep = 0; sweep < sweeps; sweep++) {
            refinement.sweep();
        }
    }

    private void sweep() {
        for (int vertex = 0; vertex < due.length; vertex++) {
            if (due[vertex]) {
                due[vertex] = assignment.isOnBoundary(vertex) && !assignment.isAlone(vertex) && visit(vertex);
            }
        }
    }

    /** {@return whether the vertex is worth another visit even if no neighbour moves} */
    private boolean visit(int vertex) {
        gains.rate(vertex);
        int target = gains.bestTarget(mostLoad);
        if (target == Gains.NO_PART || gains.gain(target) < 0) {
            int full = gains.bestTarget(Long.MAX_VALUE);
            return full != Gains.NO_PART && gains.gain(full) >= 0;
        }
        // Moves without gain let a boundary wander along a plateau until it finds a way down.
        gains.move(vertex, target);
        Graph graph = assignment.graph;
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            due[graph.neighbour[edge]] = true;
        }
        return true;
    }
}
