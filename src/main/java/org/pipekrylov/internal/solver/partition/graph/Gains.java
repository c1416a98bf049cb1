package org.pipekrylov.internal.solver.partition.graph;

/** By how much a cost would fall if one vertex moved to another part. It holds the answer for one vertex at a time. */
abstract class Gains {
    static final int NO_PART = -1;

    final Assignment assignment;

    private final int[] connection;
    private final int[] targets;
    private int targetCount;
    private int rated;
    private int costOfLeaving;

    /** The two parts between which vertices may move, or no part if they may move between any. */
    private int one = NO_PART;

    private int other = NO_PART;

    Gains(Assignment assignment) {
        this.assignment = assignment;
        this.connection = new int[assignment.parts()];
        this.targets = new int[assignment.parts()];
    }

    /**
     * Calls {@link #addConnection} for the vertex's edges to other parts that are concerned.
     *
     * @return the cost of moving it to a part that it has no edge to
     */
    abstract int survey(int vertex);

    /** {@return the same, for another thread} Each must then keep to two parts of its own. */
    abstract Gains copy();

    /** Allows only moves between two parts. Other threads may meanwhile move vertices between others. */
    final void keepTo(int part, int otherPart) {
        one = part;
        other = otherPart;
    }

    /** Leaves the two parts to others. */
    void finish() {}

    /** {@return how many parts vertices may move between} */
    final int concerned() {
        return one == NO_PART ? assignment.parts() : 2;
    }

    final boolean concerns(int part) {
        return one == NO_PART || part == one || part == other;
    }

    /** {@return whether a vertex has a neighbour in a part that it may move to} */
    final boolean facesTarget(int vertex) {
        Graph graph = assignment.graph;
        int home = assignment.part[vertex];
        for (int edge = graph.start[vertex], end = graph.start[vertex + 1]; edge < end; edge++) {
            int part = assignment.part[graph.neighbour[edge]];
            if (part != home && concerns(part)) {
                return true;
            }
        }
        return false;
    }

    void move(int vertex, int target) {
        assignment.move(vertex, target);
    }

    final void addConnection(int target, int strength) {
        if (connection[target] == 0) {
            targets[targetCount++] = target;
        }
        connection[target] += strength;
    }

    final void rate(int vertex) {
        while (targetCount > 0) {
            connection[targets[--targetCount]] = 0;
        }
        rated = vertex;
        costOfLeaving = survey(vertex);
    }

    final int gain(int target) {
        return connection[target] - costOfLeaving;
    }

    /**
     * {@return of the parts that the rated vertex has an edge to and fits in, the one of most gain and then least load}
     */
    final int bestTarget(long mostLoad) {
        int best = NO_PART;
        for (int index = 0; index < targetCount; index++) {
            int target = targets[index];
            if (assignment.loadWith(target, rated) <= mostLoad && (best == NO_PART || isBetter(target, best))) {
                best = target;
            }
        }
        return best;
    }

    private boolean isBetter(int target, int other) {
        return connection[target] != connection[other]
                ? connection[target] > connection[other]
                : assignment.load[target] < assignment.load[other];
    }
}
