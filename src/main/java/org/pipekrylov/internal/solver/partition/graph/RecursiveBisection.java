package org.pipekrylov.internal.solver.partition.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.RowRandom;
import org.pipekrylov.internal.solver.partition.graph.Bisection.Goal;

/**
 * The first partition: halves of halves, each cut by a multilevel bisection and given consecutive part numbers. The
 * pieces of one depth, and the attempts at each, are cut side by side.
 */
final class RecursiveBisection {
    private static final int COARSEST_SIZE = 60;
    private static final int SEEDS = 3;

    private final Graph graph;

    /** The number of each vertex in the whole graph. */
    private final int[] names;

    private final int firstPart;
    private final int parts;

    /** A piece of the graph, which is to become some parts. */
    private RecursiveBisection(Graph graph, int[] names, int firstPart, int parts) {
        this.graph = graph;
        this.names = names;
        this.firstPart = firstPart;
        this.parts = parts;
    }

    /** {@return each vertex's part} Each cut is the best of some attempts. A part may exceed {@code mostLoad}. */
    static int[] partition(Graph graph, int parts, long mostLoad, int attempts, Workers workers) {
        int[] part = new int[graph.size()];
        int[] all = new int[graph.size()];
        Arrays.setAll(all, vertex -> vertex);
        List<RecursiveBisection> level = unfinished(part, new RecursiveBisection(capped(graph, parts), all, 0, parts));
        while (!level.isEmpty()) {
            List<RecursiveBisection> pieces = level;
            Bisection[] tried = new Bisection[pieces.size() * attempts];
            workers.pieces(
                    tried.length,
                    task -> tried[task] = pieces.get(task / attempts).bisect(mostLoad, task % attempts));
            RecursiveBisection[] halves = new RecursiveBisection[2 * pieces.size()];
            workers.pieces(halves.length, half -> {
                int first = half / 2 * attempts;
                halves[half] = pieces.get(half / 2).half(best(tried, first, first + attempts), half % 2);
            });
            level = unfinished(part, halves);
        }
        return part;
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

    /** Gives their parts to the vertices of the pieces that need no further cut, and returns the other pieces. */
    private static List<RecursiveBisection> unfinished(int[] part, RecursiveBisection... pieces) {
        List<RecursiveBisection> unfinished = new ArrayList<>();
        for (RecursiveBisection piece : pieces) {
            if (piece.parts > 1 && piece.names.length > piece.parts) {
                unfinished.add(piece);
            } else {
                for (int vertex = 0; vertex < piece.names.length; vertex++) {
                    part[piece.names[vertex]] = piece.firstPart + (piece.parts == 1 ? 0 : vertex);
                }
            }
        }
        return unfinished;
    }

    private static Bisection best(Bisection[] tried, int from, int to) {
        Bisection best = tried[from];
        for (int attempt = from + 1; attempt < to; attempt++) {
            best = tried[attempt].isBetterThan(best) ? tried[attempt] : best;
        }
        return best;
    }

    private RecursiveBisection half(Bisection bisection, int side) {
        int[] vertices = on(side, bisection.sides());
        int[] ownNames = new int[vertices.length];
        Arrays.setAll(ownNames, index -> names[vertices[index]]);
        int lowerParts = parts / 2;
        return new RecursiveBisection(
                graph.induced(vertices),
                ownNames,
                firstPart + side * lowerParts,
                side == 0 ? lowerParts : parts - lowerParts);
    }

    private Bisection bisect(long mostLoad, int attempt) {
        int lowerParts = parts / 2;
        long lowerWeight = (long) ((double) graph.totalWeight * lowerParts / parts);
        double room = Math.max(0, (double) mostLoad * lowerParts - (double) lowerWeight);
        Goal goal = new Goal(lowerWeight, (long) (Math.min(room, 0.1 * (double) lowerWeight) / depth(parts)));
        // Each attempt has numbers of its own, so it does not matter which runs first.
        Random random = new Random(RowRandom.bits(parts, firstPart) + attempt);
        GraphHierarchy levels = new GraphHierarchy(graph, COARSEST_SIZE, random, Workers.CALLER);
        Bisection best = seeded(levels, goal, random);
        for (int seed = 1; seed < SEEDS; seed++) {
            Bisection other = seeded(levels, goal, random);
            best = other.isBetterThan(best) ? other : best;
        }
        while (!levels.isFinest()) {
            int[] side = levels.uncoarsen(best.sides());
            best = new Bisection(levels.graph(), side, relaxed(goal, levels));
            best.refine();
        }
        return best;
    }

    private static Bisection seeded(GraphHierarchy levels, Goal goal, Random random) {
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
