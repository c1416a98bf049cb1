package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;

/** An undirected graph with weights on vertices and edges. An edge is stored at both its ends. */
final class Graph {
    final int[] start;
    final int[] neighbour;
    final int[] edgeWeight;
    final long[] weight;
    final long totalWeight;
    final long heaviest;

    private Graph(int[] start, int[] neighbour, int[] edgeWeight, long[] weight) {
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
    static Graph of(Pattern pattern, Pattern transpose, long[] weight) {
        int size = pattern.size();
        Builder builder = new Builder(size, pattern.start[size]);
        for (int vertex = 0; vertex < size; vertex++) {
            builder.addRow(pattern, vertex);
            builder.addRow(transpose, vertex);
            builder.endVertex();
        }
        return builder.build(weight);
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
        long[] weights = new long[vertices.length];
        int ends = 0;
        for (int index = 0; index < vertices.length; index++) {
            number[vertices[index]] = index;
            weights[index] = weight[vertices[index]];
            ends += degree(vertices[index]);
        }
        Builder builder = new Builder(vertices.length, ends);
        for (int vertex : vertices) {
            builder.addEdges(this, vertex, number);
            builder.endVertex();
        }
        return builder.build(weights);
    }

    /** Takes the edges of one vertex after another. It sums parallel edges and drops loops. */
    static final class Builder {
        private final int[] start;
        private final int[] lastEdgeTo;
        private int[] neighbour;
        private int[] edgeWeight;
        private int current;
        private int ends;

        Builder(int size, int expectedEnds) {
            start = new int[size + 1];
            lastEdgeTo = new int[size];
            Arrays.fill(lastEdgeTo, -1);
            neighbour = new int[expectedEnds];
            edgeWeight = new int[expectedEnds];
        }

        /** Adds the edges of another graph's vertex, but for those to vertices whose new number is negative. */
        void addEdges(Graph source, int vertex, int[] number) {
            for (int edge = source.start[vertex], end = source.start[vertex + 1]; edge < end; edge++) {
                int other = number[source.neighbour[edge]];
                if (other >= 0 && other != current) {
                    add(other, source.edgeWeight[edge]);
                }
            }
        }

        void endVertex() {
            start[++current] = ends;
        }

        Graph build(long[] weight) {
            return new Graph(start, neighbour, edgeWeight, weight);
        }

        private void addRow(Pattern pattern, int row) {
            for (int entry = pattern.start[row], end = pattern.start[row + 1]; entry < end; entry++) {
                add(pattern.column[entry], 1);
            }
        }

        private void add(int other, int weight) {
            int edge = lastEdgeTo[other];
            if (edge >= start[current]) {
                edgeWeight[edge] += weight;
                return;
            }
            if (ends == neighbour.length) {
                int capacity = Math.addExact(ends, ends / 2 + 1);
                neighbour = Arrays.copyOf(neighbour, capacity);
                edgeWeight = Arrays.copyOf(edgeWeight, capacity);
            }
            lastEdgeTo[other] = ends;
            neighbour[ends] = other;
            edgeWeight[ends++] = weight;
        }
    }
}
