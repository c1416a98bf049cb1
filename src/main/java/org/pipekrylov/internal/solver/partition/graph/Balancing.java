package org.pipekrylov.internal.solver.partition.graph;

/** Moves vertices out of overloaded parts, the cheapest first. */
final class Balancing {
    private static final int MOST_ROUNDS = 12;

    private final Gains gains;
    private final Assignment assignment;
    private final long mostLoad;
    private final boolean anywhere;
    private final MinHeap candidates;
    private final MinHeap lightest;

    private Balancing(Gains gains, long mostLoad, boolean anywhere) {
        this.gains = gains;
        this.assignment = gains.assignment;
        this.mostLoad = mostLoad;
        this.anywhere = anywhere;
        this.candidates = new MinHeap(assignment.graph.size());
        this.lightest = new MinHeap(assignment.parts());
        for (int part = 0; part < assignment.parts(); part++) {
            lightest.put(part, (double) assignment.load[part]);
        }
    }

    /** Hands load to lighter neighbours. One that is overloaded by this passes it on in the next round. */
    static void diffuse(Gains gains, long mostLoad) {
        int rounds = 0;
        while (rounds < MOST_ROUNDS && gains.assignment.greatestSharedLoad(mostLoad) > mostLoad) {
            if (!new Balancing(gains, mostLoad, false).round()) {
                return;
            }
            rounds++;
        }
    }

    /** Hands load to any part with room for it, a neighbour or not. */
    static void scatter(Gains gains, long mostLoad) {
        if (gains.assignment.greatestSharedLoad(mostLoad) > mostLoad) {
            new Balancing(gains, mostLoad, true).round();
        }
    }

    private boolean round() {
        for (int vertex = 0; vertex < assignment.part.length; vertex++) {
            int target = targetOf(vertex);
            if (target != Gains.NO_PART) {
                candidates.put(vertex, (double) -gains.gain(target));
            }
        }
        boolean moved = false;
        while (!candidates.isEmpty()) {
            long promised = (long) -candidates.topKey();
            int vertex = candidates.pop();
            int target = targetOf(vertex);
            if (target == Gains.NO_PART) {
                continue;
            }
            if (gains.gain(target) < promised) {
                candidates.put(vertex, (double) -gains.gain(target));
            } else {
                int home = assignment.part[vertex];
                gains.move(vertex, target);
                lightest.put(home, (double) assignment.load[home]);
                lightest.put(target, (double) assignment.load[target]);
                moved = true;
            }
        }
        return moved;
    }

    private int targetOf(int vertex) {
        long homeLoad = assignment.load[assignment.part[vertex]];
        if (homeLoad <= mostLoad) {
            return Gains.NO_PART;
        }
        gains.rate(vertex);
        if (!anywhere) {
            return gains.bestTarget(homeLoad - 1);
        }
        int target = gains.bestTarget(mostLoad);
        return target == Gains.NO_PART && assignment.loadWith(lightest.top(), vertex) <= mostLoad
                ? lightest.top()
                : target;
    }
}
