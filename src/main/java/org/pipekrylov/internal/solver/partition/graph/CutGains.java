package org.pipekrylov.internal.solver.partition.graph;

/** Gains in the weight of the edges between parts, which stands in for the halo on a coarse graph. */
final class CutGains extends Gains {
    CutGains(Assignment assignment) {
        super(assignment, NO_PART, NO_PART);
    }

    private CutGains(Assignment assignment, int one, int other) {
        super(assignment, one, other);
    }

    @Override
    Gains between(int one, int other) {
        return new CutGains(assignment, one, other);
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
