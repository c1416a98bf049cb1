package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;

/** An undirected graph with weights on vertices and edges. An edge is stored at both its ends. */
final class Graph {
    final int[] start;
    final int[] neighbour;
    final long[] weight;
    final long totalWeight;
    final long heaviest;

    /** Null if every edge weighs 2. */
    private final int @Nullable [] edgeWeight;

    Graph(int[] start, int[] neighbour, int @Nullable [] edgeWeight, long[] weight) {
        this.start = start;
        this.neighbour = neighbour;
        this.edgeWeight = edgeWeight;
        this.weight = weight;
        long total = 0;
        long most = 0;
        for (long each : weight) {
            total = Math.addExact(total, each);
            most = Math.max(most, each);
        }
        this.totalWeight = total;
        this.heaviest = most;
    }

    /** An edge weighs 2 if each of its ends reads the other, and 1 if only one does. */
    static Graph of(Pattern pattern, Pattern transpose, long[] weight, Workers workers) {
        if (pattern.equals(transpose)) {
            return new Graph(pattern.start, pattern.column, null, weight);
        }
        return GraphBuilder.build(pattern.size(), pattern.entries(), workers, (vertex, edges) -> {
            edges.addRow(pattern, vertex);
            edges.addRow(transpose, vertex);
            return weight[vertex];
        });
    }

    int edgeWeight(int edge) {
        return edgeWeight == null ? 2 : edgeWeight[edge];
    }

    int size() {
        return weight.length;
    }

    int edgeEnds() {
        return start[size()];
    }

    int degree(int vertex) {
        return start[vertex + 1] - start[vertex];
    }

    Graph withWeights(long[] others) {
        return new Graph(start, neighbour, edgeWeight, others);
    }

    /** {@return the graph among some vertices, which are numbered as they are listed} */
    Graph induced(int[] vertices) {
        int[] number = new int[size()];
        Arrays.fill(number, -1);
        int ends = 0;
        for (int index = 0; index < vertices.length; index++) {
            number[vertices[index]] = index;
            ends += degree(vertices[index]);
        }
        return GraphBuilder.build(vertices.length, ends, Workers.CALLER, (index, edges) -> {
            edges.addEdges(this, vertices[index], number);
            return weight[vertices[index]];
        });
    }
}
