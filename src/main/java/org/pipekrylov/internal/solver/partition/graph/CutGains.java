package org.pipekrylov.internal.solver.partition.graph;

/** Gains in the weight of the edges between parts, which stands in for the halo on a coarse graph. */
final class CutGains extends Gains {
    CutGains(Assignment assignment) {
        super(assignment);
    }

    @Override
    Gains copy() {
        return new CutGains(assignment);
    }

    @Override
    int survey(int vertex) {
        Graph graph = assignment.graph;
        int[] part = assignment.part;
        int inside = 0;
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            int owner = part[graph.neighbour[edge]];
            if (owner == part[vertex]) {
                inside += graph.edgeWeight(edge);
            } else if (concerns(owner)) {
                addConnection(owner, graph.edgeWeight(edge));
            }
        }
        return inside;
    }
}
