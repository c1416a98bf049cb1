package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.Random;
import org.pipekrylov.internal.solver.partition.graph.Bisection.Goal;

/** The first partition: halves of halves, each cut by a multilevel bisection and given consecutive part numbers. */
final class RecursiveBisection {
    private static final int COARSEST_SIZE = 60;
    private static final int SEEDS = 3;

    private final int[] part;
    private final long mostLoad;
    private final int attempts;
    private final Random random;

    private RecursiveBisection(int size, long mostLoad, int attempts, Random random) {
        this.part = new int[size];
        this.mostLoad = mostLoad;
        this.attempts = attempts;
        this.random = random;
    }

    /** {@return each vertex's part} Each cut is the best of some attempts. A part may exceed {@code mostLoad}. */
    static int[] partition(Graph graph, int parts, long mostLoad, int attempts, Random random) {
        RecursiveBisection recursion = new RecursiveBisection(graph.size(), mostLoad, attempts, random);
        int[] all = new int[graph.size()];
        Arrays.setAll(all, vertex -> vertex);
        recursion.divide(capped(graph, parts), all, 0, parts);
        return recursion.part;
    }

    /** {@return the number of cuts that lead to a part} */
    static int depth(int parts) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(parts - 1);
    }

    /** A vertex fills one part at most. If it counted for more, it would leave the parts beside it empty. */
    private static Graph capped(Graph graph, int parts) {
        long[] ascending = graph.weight.clone();
        Arrays.sort(ascending);
        long rest = graph.totalWeight;
        int open = parts;
        for (int index = ascending.length - 1; index > 0 && open > 1 && ascending[index] > rest / open; index--) {
            rest -= ascending[index];
            open--;
        }
        long cap = Math.max(1, rest / open);
        return graph.withWeights(
                Arrays.stream(graph.weight).map(each -> Math.min(each, cap)).toArray());
    }

    private void divide(Graph graph, int[] names, int firstPart, int parts) {
        if (parts == 1 || graph.size() <= parts) {
            for (int vertex = 0; vertex < names.length; vertex++) {
                part[names[vertex]] = parts == 1 ? firstPart : firstPart + vertex;
            }
            return;
        }
        int lowerParts = parts / 2;
        long lowerWeight = (long) ((double) graph.totalWeight * lowerParts / parts);
        double room = Math.max(0, (double) mostLoad * lowerParts - (double) lowerWeight);
        Goal goal = new Goal(lowerWeight, (long) (Math.min(room, 0.1 * (double) lowerWeight) / depth(parts)));
        Bisection best = bisect(graph, goal);
        for (int attempt = 1; attempt < attempts; attempt++) {
            Bisection other = bisect(graph, goal);
            best = other.isBetterThan(best) ? other : best;
        }
        divideSide(graph, names, on(0, best.sides()), firstPart, lowerParts);
        divideSide(graph, names, on(1, best.sides()), firstPart + lowerParts, parts - lowerParts);
    }

    private void divideSide(Graph graph, int[] names, int[] vertices, int firstPart, int parts) {
        int[] ownNames = new int[vertices.length];
        Arrays.setAll(ownNames, index -> names[vertices[index]]);
        divide(graph.induced(vertices), ownNames, firstPart, parts);
    }

    private Bisection bisect(Graph graph, Goal goal) {
        GraphHierarchy levels = new GraphHierarchy(graph, COARSEST_SIZE, random);
        Bisection best = seeded(levels, goal);
        for (int seed = 1; seed < SEEDS; seed++) {
            Bisection other = seeded(levels, goal);
            best = other.isBetterThan(best) ? other : best;
        }
        while (!levels.isFinest()) {
            int[] side = levels.uncoarsen(best.sides());
            best = new Bisection(levels.graph(), side, relaxed(goal, levels));
            best.refine();
        }
        return best;
    }

    private Bisection seeded(GraphHierarchy levels, Goal goal) {
        Bisection bisection = Bisection.grown(levels.graph(), relaxed(goal, levels), random);
        bisection.refine();
        return bisection;
    }

    /** A balance finer than a level's vertices is a matter of luck, and would be preferred to a light cut. */
    private static Goal relaxed(Goal goal, GraphHierarchy levels) {
        Graph graph = levels.graph();
        long grain = graph.totalWeight / graph.size();
        return new Goal(goal.weight(), Math.max(goal.tolerance(), levels.isFinest() ? grain / 2 : grain));
    }

    private static int[] on(int wanted, int[] side) {
        int[] vertices = new int[side.length];
        int count = 0;
        for (int vertex = 0; vertex < side.length; vertex++) {
            if (side[vertex] == wanted) {
                vertices[count++] = vertex;
            }
        }
        return Arrays.copyOf(vertices, count);
    }
}
