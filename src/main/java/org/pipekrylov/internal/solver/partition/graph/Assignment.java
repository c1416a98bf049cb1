package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.pipekrylov.internal.common.Workers;

/** The part of each vertex of a graph, and the load that this puts on each part. */
final class Assignment {
    final Graph graph;
    final int[] part;
    final long[] load;

    /** Takes ownership of {@code part}. */
    Assignment(Graph graph, int[] part, int parts) {
        this(graph, part, new long[parts]);
        for (int vertex = 0; vertex < part.length; vertex++) {
            load[part[vertex]] += graph.weight[vertex];
        }
    }

    /** Takes ownership of the arrays, which must agree. */
    Assignment(Graph graph, int[] part, long[] load) {
        this.graph = graph;
        this.part = part;
        this.load = load;
    }

    int parts() {
        return load.length;
    }

    long loadWith(int target, int vertex) {
        return load[target] + graph.weight[vertex];
    }

    boolean isAlone(int vertex) {
        return load[part[vertex]] == graph.weight[vertex];
    }

    /** {@return the greatest load of a part that has more than one vertex, or a given one if that is greater} */
    long greatestSharedLoad(long least) {
        long greatest = least;
        if (Arrays.stream(load).allMatch(each -> each <= least)) {
            return least;
        }
        for (int vertex = 0; vertex < part.length; vertex++) {
            if (!isAlone(vertex)) {
                greatest = Math.max(greatest, load[part[vertex]]);
            }
        }
        return greatest;
    }

    void move(int vertex, int target) {
        load[part[vertex]] -= graph.weight[vertex];
        load[target] += graph.weight[vertex];
        part[vertex] = target;
    }

    /** {@return the vertices of each part, in ascending order} */
    Pattern members(Workers workers) {
        return Pattern.grouping(part, parts(), workers);
    }
}
