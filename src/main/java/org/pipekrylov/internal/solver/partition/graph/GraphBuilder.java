package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.pipekrylov.internal.common.Workers;

/** Takes the edges of one worker's vertices, one vertex after another. It sums parallel edges and drops loops. */
final class GraphBuilder {
    /** Adds a vertex's edges, and returns its weight. */
    interface Vertices {
        long add(int vertex, GraphBuilder edges);
    }

    /** A hash table of the current vertex's edges, each plus one. Those of earlier vertices count as gaps. */
    private int[] table;

    /** Whether it has a slot for every vertex. That is quicker, but too large for each of many workers to have. */
    private final boolean direct;

    private int[] neighbour;
    private int[] edgeWeight;
    private int current;
    private int first;
    private int ends;

    private GraphBuilder(int size, int expectedEnds, int workers) {
        direct = workers == 1;
        table = new int[direct ? size : 256];
        neighbour = new int[expectedEnds / workers];
        edgeWeight = new int[neighbour.length];
    }

    static Graph build(int size, int expectedEnds, Workers workers, Vertices vertices) {
        int[] start = new int[size + 1];
        long[] weight = new long[size];
        int[] before = new int[workers.count() + 1];
        GraphBuilder[] builders = new GraphBuilder[workers.count()];
        workers.ranges(size, (worker, from, to) -> {
            GraphBuilder builder = new GraphBuilder(size, expectedEnds, workers.count());
            for (int vertex = from; vertex < to; vertex++) {
                builder.current = vertex;
                builder.first = builder.ends;
                weight[vertex] = vertices.add(vertex, builder);
                start[vertex + 1] = builder.ends;
            }
            builders[worker] = builder;
            before[worker + 1] = builder.ends;
        });
        if (builders.length == 1) {
            return new Graph(start, builders[0].neighbour, builders[0].edgeWeight, weight);
        }
        int[] neighbour = new int[Pattern.accumulate(before)];
        int[] edgeWeight = new int[neighbour.length];
        workers.ranges(size, (worker, from, to) -> {
            GraphBuilder builder = builders[worker];
            System.arraycopy(builder.neighbour, 0, neighbour, before[worker], builder.ends);
            System.arraycopy(builder.edgeWeight, 0, edgeWeight, before[worker], builder.ends);
            for (int vertex = from; vertex < to; vertex++) {
                start[vertex + 1] += before[worker];
            }
        });
        return new Graph(start, neighbour, edgeWeight, weight);
    }

    /** Adds the edges of another graph's vertex, but for those to vertices whose new number is negative. */
    void addEdges(Graph source, int vertex, int[] number) {
        for (int edge = source.start[vertex], end = source.start[vertex + 1]; edge < end; edge++) {
            int other = number[source.neighbour[edge]];
            if (other >= 0) {
                add(other, source.edgeWeight(edge));
            }
        }
    }

    void addRow(Pattern pattern, int row) {
        for (int entry = pattern.start[row], end = pattern.start[row + 1]; entry < end; entry++) {
            add(pattern.column[entry], 1);
        }
    }

    void add(int other, int weight) {
        if (other == current) {
            return;
        }
        int slot = direct ? other : slotOf(other);
        if (table[slot] > first) {
            edgeWeight[table[slot] - 1] += weight;
            return;
        }
        if (ends == neighbour.length) {
            int capacity = Math.addExact(ends, ends / 2 + 1);
            neighbour = Arrays.copyOf(neighbour, capacity);
            edgeWeight = Arrays.copyOf(edgeWeight, capacity);
        }
        neighbour[ends] = other;
        edgeWeight[ends++] = weight;
        table[slot] = ends;
        if (!direct && ends - first > table.length / 4) {
            table = new int[2 * table.length];
            for (int edge = first; edge < ends; edge++) {
                table[slotOf(neighbour[edge])] = edge + 1;
            }
        }
    }

    /** Fibonacci hashing, with linear probing. */
    private int slotOf(int other) {
        int mask = table.length - 1;
        int slot = (other * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(mask);
        while (table[slot] > first && neighbour[table[slot] - 1] != other) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
