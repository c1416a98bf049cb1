package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.Random;

/** Pairs the vertices that the next coarser graph merges. */
final class HeavyEdgeMatching {
    private static final int NONE = -1;

    /** The visits are shuffled within stretches of this many vertices, whose edges fit in the cache. */
    private static final int STRETCH = 256;

    private final Graph graph;
    private final long mostWeight;
    private final int[] mate;
    private int single;

    private HeavyEdgeMatching(Graph graph, long mostWeight) {
        this.graph = graph;
        this.mostWeight = mostWeight;
        this.mate = new int[graph.size()];
        this.single = graph.size();
        Arrays.setAll(mate, vertex -> vertex);
    }

    /** {@return each vertex's mate, or the vertex itself} No pair weighs more than {@code mostWeight}. */
    static int[] mates(Graph graph, long mostWeight, Random random) {
        HeavyEdgeMatching matching = new HeavyEdgeMatching(graph, mostWeight);
        for (int vertex : visits(graph.size(), random)) {
            if (matching.isSingle(vertex)) {
                matching.pairAlongHeavyEdge(vertex);
            }
        }
        if (matching.single > graph.size() / 3) {
            matching.pairSiblings();
        }
        return matching.mate;
    }

    private static int[] visits(int size, Random random) {
        int[] order = new int[size];
        for (int vertex = 0; vertex < size; vertex++) {
            int place = vertex - random.nextInt(vertex % STRETCH + 1);
            order[vertex] = order[place];
            order[place] = vertex;
        }
        return order;
    }

    /** An edge counts for less the heavier its far end is, which keeps the coarse vertices alike and compact. */
    private void pairAlongHeavyEdge(int vertex) {
        int best = NONE;
        double bestRating = 0;
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            int other = graph.neighbour[edge];
            if (isSingle(other) && fit(vertex, other)) {
                double strength = graph.edgeWeight(edge);
                double rating = strength * strength / (double) graph.weight[other];
                if (rating > bestRating) {
                    best = other;
                    bestRating = rating;
                }
            }
        }
        if (best != NONE) {
            pair(vertex, best);
        }
    }

    /**
     * A star has one edge to match and a diagonal matrix none. So vertices that hang on the same neighbour are paired,
     * and so are those that have no neighbour.
     */
    private void pairSiblings() {
        int[] waitingAt = new int[graph.size() + 1];
        Arrays.fill(waitingAt, NONE);
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            if (isSingle(vertex)) {
                int parent = strongestNeighbour(vertex);
                int sibling = waitingAt[parent];
                if (sibling != NONE && fit(vertex, sibling)) {
                    pair(vertex, sibling);
                    waitingAt[parent] = NONE;
                } else if (sibling == NONE || graph.weight[vertex] < graph.weight[sibling]) {
                    waitingAt[parent] = vertex;
                }
            }
        }
    }

    /** {@return the graph's size for a vertex without neighbours} */
    private int strongestNeighbour(int vertex) {
        int strongest = graph.size();
        int strength = 0;
        for (int edge = graph.start[vertex]; edge < graph.start[vertex + 1]; edge++) {
            if (graph.edgeWeight(edge) > strength) {
                strongest = graph.neighbour[edge];
                strength = graph.edgeWeight(edge);
            }
        }
        return strongest;
    }

    private boolean isSingle(int vertex) {
        return mate[vertex] == vertex;
    }

    private boolean fit(int vertex, int other) {
        return graph.weight[vertex] + graph.weight[other] <= mostWeight;
    }

    private void pair(int vertex, int other) {
        mate[vertex] = other;
        mate[other] = vertex;
        single -= 2;
    }
}
