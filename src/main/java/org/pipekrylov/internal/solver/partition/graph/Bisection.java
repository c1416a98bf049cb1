package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.Random;

/** A graph's vertices on sides 0 and 1, and the passes of Fiduccia and Mattheyses that lighten the cut between them. */
final class Bisection {
    /** The weight that side 0 should have, and by how much it may miss that. */
    record Goal(long weight, long tolerance) {}

    private static final int MOST_PASSES = 4;
    private static final int LEAST_PATIENCE = 15;
    private static final int MOST_PATIENCE = 150;

    private final Graph graph;
    private final int[] side;
    private final long tolerance;

    /** The weight of a vertex's edges, and of those among them that are cut. */
    private final int[] incident;

    private final int[] crossing;
    private final boolean[] locked;
    private final int[] moves;
    private final MinHeap[] candidates;
    private long cut;

    /** How much more side 0 weighs than it should. */
    private long surplus;

    /** Takes ownership of {@code side}. */
    Bisection(Graph graph, int[] side, Goal goal) {
        int size = graph.size();
        this.graph = graph;
        this.side = side;
        this.tolerance = goal.tolerance();
        this.incident = new int[size];
        this.crossing = new int[size];
        this.locked = new boolean[size];
        this.moves = new int[size];
        this.candidates = new MinHeap[] {new MinHeap(size), new MinHeap(size)};
        this.surplus = -goal.weight();
        for (int vertex = 0; vertex < size; vertex++) {
            for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
                incident[vertex] += graph.edgeWeight(edge);
                crossing[vertex] += graph.edgeWeight(edge) * (side[vertex] ^ side[graph.neighbour[edge]]);
            }
            if (side[vertex] == 0) {
                surplus += graph.weight[vertex];
                cut += crossing[vertex];
            }
        }
    }

    /** Grows side 0 from a random vertex, always by the neighbour that adds least to the cut. */
    static Bisection grown(Graph graph, Goal goal, Random random) {
        int[] side = new int[graph.size()];
        Arrays.fill(side, 1);
        Bisection bisection = new Bisection(graph, side, goal);
        MinHeap frontier = bisection.candidates[1];
        int seed = random.nextInt(side.length);
        while (bisection.surplus < 0) {
            while (side[seed] == 0) {
                seed = (seed + 1) % side.length;
            }
            bisection.moveAndLock(frontier.isEmpty() ? seed : frontier.pop());
        }
        return bisection;
    }

    int[] sides() {
        return side;
    }

    boolean isBetterThan(Bisection other) {
        return isBetterThan(other.cut, other.surplus);
    }

    void refine() {
        int passes = 1;
        while (pass() && passes < MOST_PASSES) {
            passes++;
        }
    }

    /** Moves vertices even at a loss, to climb out of a local minimum, and then goes back to the best state seen. */
    private boolean pass() {
        listCandidates();
        int patience = Math.max(LEAST_PATIENCE, Math.min(MOST_PATIENCE, side.length / 20));
        long bestCut = cut;
        long bestSurplus = surplus;
        int kept = 0;
        int made = 0;
        while (made - kept < patience) {
            MinHeap source = candidates[nextSide()];
            if (source.isEmpty()) {
                break;
            }
            int vertex = source.pop();
            moveAndLock(vertex);
            moves[made++] = vertex;
            if (isBetterThan(bestCut, bestSurplus)) {
                bestCut = cut;
                bestSurplus = surplus;
                kept = made;
            }
        }
        while (made > kept) {
            move(moves[--made]);
        }
        return kept > 0;
    }

    private void listCandidates() {
        candidates[0].clear();
        candidates[1].clear();
        Arrays.fill(locked, false);
        // Between the components of a graph there may be no boundary to restore the balance with.
        boolean all = cut == 0 && excess(surplus) > 0;
        for (int vertex = 0; vertex < side.length; vertex++) {
            if (all || crossing[vertex] > 0 || incident[vertex] == 0) {
                candidates[side[vertex]].put(vertex, (double) -gain(vertex));
            }
        }
    }

    private int nextSide() {
        int heavier = surplus > 0 ? 0 : 1;
        int lighter = 1 - heavier;
        if (excess(surplus) > 0 || candidates[lighter].isEmpty()) {
            return heavier;
        }
        boolean lighterGainsMore =
                candidates[heavier].isEmpty() || candidates[lighter].topKey() < candidates[heavier].topKey();
        return lighterGainsMore ? lighter : heavier;
    }

    private boolean isBetterThan(long otherCut, long otherSurplus) {
        if (excess(surplus) != excess(otherSurplus)) {
            return excess(surplus) < excess(otherSurplus);
        }
        return cut != otherCut ? cut < otherCut : Math.abs(surplus) < Math.abs(otherSurplus);
    }

    private long excess(long anySurplus) {
        return Math.max(0, Math.abs(anySurplus) - tolerance);
    }

    private long gain(int vertex) {
        return 2L * crossing[vertex] - incident[vertex];
    }

    private void moveAndLock(int vertex) {
        move(vertex);
        locked[vertex] = true;
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            int other = graph.neighbour[edge];
            if (!locked[other]) {
                candidates[side[other]].put(other, (double) -gain(other));
            }
        }
    }

    private void move(int vertex) {
        cut -= gain(vertex);
        surplus += side[vertex] == 0 ? -graph.weight[vertex] : graph.weight[vertex];
        side[vertex] ^= 1;
        crossing[vertex] = incident[vertex] - crossing[vertex];
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            int other = graph.neighbour[edge];
            crossing[other] += side[other] == side[vertex] ? -graph.edgeWeight(edge) : graph.edgeWeight(edge);
        }
    }
}
