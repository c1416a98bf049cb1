package org.pipekrylov.internal.solver.partition.graph;

/** The part of each vertex of a graph, and the load that this puts on each part. */
final class Assignment {
    final Graph graph;
    final int[] part;
    final long[] load;

    /** Takes ownership of {@code part}. */
    Assignment(Graph graph, int[] part, int parts) {
        this.graph = graph;
        this.part = part;
        this.load = new long[parts];
        for (int vertex = 0; vertex < part.length; vertex++) {
            load[part[vertex]] += graph.weight[vertex];
        }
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

    boolean isOnBoundary(int vertex) {
        int home = part[vertex];
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            if (part[graph.neighbour[edge]] != home) {
                return true;
            }
        }
        return false;
    }

    /** {@return the greatest load of a part that has more than one vertex} */
    long greatestSharedLoad() {
        long greatest = 0;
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
    int[][] members() {
        int[] count = new int[parts()];
        for (int home : part) {
            count[home]++;
        }
        int[][] members = new int[parts()][];
        for (int home = 0; home < members.length; home++) {
            members[home] = new int[count[home]];
        }
        for (int vertex = part.length - 1; vertex >= 0; vertex--) {
            members[part[vertex]][--count[part[vertex]]] = vertex;
        }
        return members;
    }
}
