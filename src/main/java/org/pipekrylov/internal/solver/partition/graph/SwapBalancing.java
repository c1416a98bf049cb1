package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.Workers;

/**
 * The last resort for balance, where no row of an overloaded part fits anywhere else: it swaps a row for lighter ones.
 * This is bin packing, so it may miss a balance that exists.
 */
final class SwapBalancing {
    /** A part asks at most this many neighbours for a swap, and then as many parts at random. */
    private static final int PARTNERS = 64;

    private final Assignment assignment;
    private final Graph graph;
    private final Random random;

    /** Each part's vertices, the heaviest first. */
    private final int[][] members;

    private SwapBalancing(Assignment assignment, Random random) {
        this.assignment = assignment;
        this.graph = assignment.graph;
        this.random = random;
        this.members = new int[assignment.parts()][];
        Pattern all = assignment.members(Workers.CALLER);
        Arrays.setAll(members, part -> heaviestFirst(Arrays.stream(all.column, all.start[part], all.start[part + 1])));
    }

    /** {@return whether any part swapped} Each overloaded part swaps once at most. */
    static boolean round(Assignment assignment, long mostLoad, Random random) {
        SwapBalancing swapping = new SwapBalancing(assignment, random);
        boolean swapped = false;
        for (int part = 0; part < assignment.parts(); part++) {
            if (assignment.load[part] > mostLoad && swapping.members[part].length > 1) {
                swapped |= swapping.relieve(part);
            }
        }
        return swapped;
    }

    private boolean relieve(int part) {
        int[] neighbours = Arrays.stream(members[part])
                .flatMap(vertex -> Arrays.stream(graph.neighbour, graph.start[vertex], graph.start[vertex + 1]))
                .map(vertex -> assignment.part[vertex])
                .distinct()
                .limit(PARTNERS)
                .toArray();
        int[] randomParts = new int[PARTNERS];
        Arrays.setAll(randomParts, index -> random.nextInt(members.length));
        return swapWithBest(part, neighbours) || swapWithBest(part, randomParts);
    }

    private boolean swapWithBest(int part, int[] partners) {
        long bestRelief = 0;
        int bestPartner = part;
        int bestVertex = 0;
        for (int partner : partners) {
            long gap = assignment.load[part] - assignment.load[partner];
            long tried = 0;
            for (int vertex : members[part]) {
                if (gap > 1 && graph.weight[vertex] != tried) {
                    tried = graph.weight[vertex];
                    long shift = tried - counterweight(vertex, partner, false);
                    long relief = Math.min(shift, gap - shift);
                    if (relief > bestRelief) {
                        bestRelief = relief;
                        bestPartner = partner;
                        bestVertex = vertex;
                    }
                }
            }
        }
        if (bestRelief > 0) {
            counterweight(bestVertex, bestPartner, true);
            assignment.move(bestVertex, bestPartner);
            int[] both = IntStream.concat(Arrays.stream(members[part]), Arrays.stream(members[bestPartner]))
                    .toArray();
            regroup(part, both);
            regroup(bestPartner, both);
        }
        return bestRelief > 0;
    }

    /** {@return the weight of the lighter vertices that the partner gives for one, to even out the two loads} */
    private long counterweight(int vertex, int partner, boolean pay) {
        int home = assignment.part[vertex];
        long gap = assignment.load[home] - assignment.load[partner];
        long fair = graph.weight[vertex] - gap / 2;
        long paid = 0;
        for (int other : members[partner]) {
            long more = paid + graph.weight[other];
            if (more < graph.weight[vertex] && more - fair < fair - paid) {
                paid = more;
                if (pay) {
                    assignment.move(other, home);
                }
            }
        }
        return paid;
    }

    private void regroup(int part, int[] vertices) {
        members[part] = heaviestFirst(Arrays.stream(vertices).filter(vertex -> assignment.part[vertex] == part));
    }

    private int[] heaviestFirst(IntStream vertices) {
        return vertices.boxed()
                .sorted(Comparator.comparingLong(vertex -> -graph.weight[vertex]))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
