package org.pipekrylov.internal.solver.partition.graph;

import java.util.List;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.DenseRows;
import org.pipekrylov.internal.solver.partition.graph.Borders.Border;

/** Sweeps over the boundaries between parts, and makes each move that loses nothing and overloads no part. */
final class Refinement {
    private static final int SWEEPS = 4;

    private final Gains gains;
    private final Assignment assignment;
    private final long mostLoad;
    private final int longestSparse;

    /** The vertices to visit, and for each vertex whether it is still to come among them. */
    private final IntArrayList queue = new IntArrayList();

    private final boolean[] due;

    private Refinement(Gains gains, long mostLoad, boolean[] due) {
        this.gains = gains;
        this.assignment = gains.assignment;
        this.mostLoad = mostLoad;
        this.longestSparse = DenseRows.longestSparse(due.length);
        this.due = due;
    }

    /** Refines all borders together. */
    static void refine(Gains gains, long mostLoad) {
        Refinement refinement = new Refinement(gains, mostLoad, new boolean[gains.assignment.graph.size()]);
        for (int vertex = 0; vertex < refinement.due.length; vertex++) {
            if (gains.facesTarget(vertex)) {
                refinement.enqueue(vertex);
            }
        }
        refinement.sweep();
    }

    /** Refines by one kind of gains after another. Where the borders allow it, each worker takes one at a time. */
    static void refine(List<Gains> kinds, long mostLoad, Workers workers) {
        Assignment assignment = kinds.get(0).assignment;
        List<List<Border>> rounds = Borders.inRounds(assignment, workers).orElse(null);
        if (rounds == null) {
            kinds.forEach(gains -> refine(gains, mostLoad));
            return;
        }
        boolean[] due = new boolean[assignment.graph.size()];
        Gains[][] own = new Gains[workers.count()][];
        workers.each(worker -> own[worker] = kinds.stream().map(Gains::copy).toArray(Gains[]::new));
        for (List<Border> round : rounds) {
            workers.each(worker -> {
                for (int index = worker; index < round.size(); index += workers.count()) {
                    refine(round.get(index), own[worker], mostLoad, due);
                }
            });
        }
    }

    private static void refine(Border border, Gains[] kinds, long mostLoad, boolean[] due) {
        IntArrayList moved = new IntArrayList();
        for (Gains kind : kinds) {
            kind.keepTo(border.part(), border.other());
            Refinement refinement = new Refinement(kind, mostLoad, due);
            for (int vertex : border.vertices()) {
                refinement.enqueueAround(vertex);
            }
            moved.forEachInt(refinement::enqueueAround);
            moved = refinement.sweep();
            kind.finish();
        }
    }

    /** Returns the vertices that have moved. */
    private IntArrayList sweep() {
        IntArrayList moved = new IntArrayList();
        int next = 0;
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int end = queue.size(); next < end; next++) {
                int vertex = queue.getInt(next);
                due[vertex] = false;
                if (gains.facesTarget(vertex) && !assignment.isAlone(vertex)) {
                    visit(vertex, moved);
                }
            }
        }
        while (next < queue.size()) {
            due[queue.getInt(next++)] = false;
        }
        return moved;
    }

    private void visit(int vertex, IntArrayList moved) {
        gains.rate(vertex);
        int target = gains.bestTarget(mostLoad);
        // Moves without gain let a boundary wander along a plateau until it finds a way down.
        if (target != Gains.NO_PART && gains.gain(target) >= 0) {
            gains.move(vertex, target);
            moved.addInt(vertex);
            enqueueAround(vertex);
            return;
        }
        int full = gains.bestTarget(Long.MAX_VALUE);
        if (full != Gains.NO_PART && gains.gain(full) >= 0) {
            enqueue(vertex);
        }
    }

    private void enqueueAround(int vertex) {
        Graph graph = assignment.graph;
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            enqueue(graph.neighbour[edge]);
        }
        enqueue(vertex);
    }

    /** A dense row would be rated at every border of its part, and seldom fits into another. */
    private void enqueue(int vertex) {
        if (gains.concerns(assignment.part[vertex])
                && !due[vertex]
                && assignment.graph.degree(vertex) <= longestSparse) {
            due[vertex] = true;
            queue.addInt(vertex);
        }
    }
}
