package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.DenseRows;

/**
 * Divides the rows of a matrix into parts of about equal work with few ghost entries, by the multilevel k-way scheme of
 * Karypis and Kumar. It coarsens the matrix's graph, bisects the coarsest graph recursively, and refines the boundaries
 * at each level on the way back. The last refinement counts ghosts, not cut edges.
 *
 * <p>A large graph is first contracted to its {@link Clusters}. The workers do all that touches its own vertices, so
 * only the levels of a far smaller graph are left to one thread.
 */
public final class GraphPartitioner {
    /**
     * A partition. Rank r owns the rows {@code order[starts[r]]} to {@code order[starts[r + 1] - 1]}, in that order.
     *
     * @param starts one entry more than there are parts
     * @param order each row once
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Parts(int[] starts, int[] order) {}

    private static final long SEED = 1;
    private static final double USUAL_IMBALANCE = 1.03;
    private static final double MOST_IMBALANCE = 1.05;
    private static final int COARSE_VERTICES_PER_PART = 20;
    private static final int LEAST_COARSE_VERTICES = 4000;

    /** The edges that repeated bisections may visit in all. A small graph's cuts vary most, and are cheap to repeat. */
    private static final long BISECTION_BUDGET = 600_000;

    private static final int MOST_ATTEMPTS = 6;
    private static final int MOST_SWAP_ROUNDS = 24;

    /** Smaller clusters would save too little work, and larger ones leave borders too rough for a few sweeps. */
    private static final int SMALLEST_CLUSTER = 4;

    private static final int LARGEST_CLUSTER = 64;

    /** Clusters take no account of weak links, so matching must still have a level or two to find those. */
    private static final int LEAST_CLUSTERS = 3 * LEAST_COARSE_VERTICES;

    /** With so many, parts of whole clusters can be balanced. */
    private static final int CLUSTERS_PER_PART = 60;

    private final Pattern pattern;
    private final Pattern transpose;
    private final Graph graph;
    private final int parts;
    private final long mostLoad;
    private final Workers workers;

    // The algorithm of this generator is part of its specification, so every JVM gives the same partition.
    private final Random random = new Random(SEED);

    private GraphPartitioner(Pattern pattern, long[] work, int parts, Workers workers) {
        this.pattern = pattern;
        this.transpose = pattern.transpose(workers);
        this.graph = Graph.of(pattern, transpose, work, workers);
        this.workers = workers;
        this.parts = parts;
        double mean = (double) graph.totalWeight / parts;
        double allowed = Math.min(MOST_IMBALANCE * mean, USUAL_IMBALANCE * mean + (double) graph.heaviest);
        this.mostLoad = (long) Math.max(Math.ceil(mean), allowed);
    }

    /**
     * {@return the rows of each part, in reverse Cuthill-McKee order} No part has more than 1.05 times the mean work,
     * unless single rows are too heavy for that. Parts with near numbers tend to lie near each other. A part may be
     * empty if rows are few. The pattern may be unsymmetric. The result is the same for any number of workers.
     *
     * @throws IllegalArgumentException if {@code parts} or a row's work is below 1
     */
    public static Parts partition(Pattern pattern, int parts, IntToLongFunction workOfRow, Workers workers) {
        if (parts < 1) {
            throw new IllegalArgumentException("parts must be at least 1, but is " + parts);
        }
        // Few parts are for few cores, which can leave more to one thread and get a better cut for it.
        long largest = Math.min(LARGEST_CLUSTER, SMALLEST_CLUSTER * (parts + 1L));
        long clusterCount = Math.max(LEAST_CLUSTERS, (long) CLUSTERS_PER_PART * parts);
        int clusterSize = (int) Math.min(largest, pattern.size() / clusterCount);
        Pattern clusters = clusterSize < SMALLEST_CLUSTER ? null : Clusters.grow(pattern, clusterSize, workers);
        // In either order, later passes find a row's neighbours in the cache.
        int[] original = clusters == null
                ? BandOrder.of(pattern, DenseRows.longestSparse(pattern.size()), workers)
                : clusters.column;
        long[] work = work(original, workOfRow, workers);
        GraphPartitioner partitioner =
                new GraphPartitioner(pattern.renumbered(original, workers), work, parts, workers);
        Assignment assignment = clusters == null ? partitioner.assign() : partitioner.assign(clusters.start);
        Pattern rows = CuthillMcKee.order(assignment, workers);
        workers.ranges(original.length, (worker, from, to) -> {
            for (int index = from; index < to; index++) {
                rows.column[index] = original[rows.column[index]];
            }
        });
        return new Parts(rows.start, rows.column);
    }

    private static long[] work(int[] rows, IntToLongFunction workOfRow, Workers workers) {
        long[] work = new long[rows.length];
        workers.ranges(rows.length, (worker, from, to) -> {
            for (int index = from; index < to; index++) {
                int row = rows[index];
                work[index] = workOfRow.applyAsLong(row);
                if (work[index] < 1) {
                    throw new IllegalArgumentException(
                            "the work of row " + row + " must be at least 1, but is " + work[index]);
                }
            }
        });
        return work;
    }

    private Assignment assign() {
        Assignment assignment = multilevel(graph);
        Refinement.refine(new HaloGains(assignment, pattern, transpose), enforceBalance(assignment));
        return assignment;
    }

    /** Takes the vertex at which each cluster starts. */
    private Assignment assign(int[] starts) {
        int clusters = starts.length - 1;
        int[] label = new int[graph.size()];
        workers.pieces(clusters, cluster -> Arrays.fill(label, starts[cluster], starts[cluster + 1], cluster));
        int ends = (int) ((long) graph.edgeEnds() * clusters / graph.size());
        Graph contracted = GraphBuilder.build(clusters, ends, workers, (cluster, edges) -> {
            long weight = 0;
            for (int vertex = starts[cluster]; vertex < starts[cluster + 1]; vertex++) {
                edges.addEdges(graph, vertex, label);
                weight += graph.weight[vertex];
            }
            return weight;
        });
        Assignment coarse = multilevel(contracted);
        workers.pieces(
                clusters, cluster -> Arrays.fill(label, starts[cluster], starts[cluster + 1], coarse.part[cluster]));
        Assignment assignment = new Assignment(graph, label, coarse.load);
        long reached = enforceBalance(assignment);
        Refinement.refine(
                List.of(new CutGains(assignment), new HaloGains(assignment, pattern, transpose)), reached, workers);
        return assignment;
    }

    private Assignment multilevel(Graph finest) {
        if (parts == 1 || finest.size() == 0) {
            return new Assignment(finest, new int[finest.size()], parts);
        }
        long coarseSize = Math.max(LEAST_COARSE_VERTICES, (long) COARSE_VERTICES_PER_PART * parts);
        GraphHierarchy levels = new GraphHierarchy(finest, (int) Math.min(coarseSize, finest.size()), random, workers);
        int[] part = RecursiveBisection.partition(levels.graph(), parts, mostLoad, attempts(levels.graph()), workers);
        while (!levels.isFinest()) {
            part = levels.uncoarsen(refineCut(levels.graph(), part).part);
        }
        return refineCut(finest, part);
    }

    private int attempts(Graph coarsest) {
        long visits = ((long) coarsest.edgeEnds() + coarsest.size()) * RecursiveBisection.depth(parts);
        return (int) Math.max(1, Math.min(MOST_ATTEMPTS, BISECTION_BUDGET / visits));
    }

    private Assignment refineCut(Graph level, int[] part) {
        Assignment assignment = new Assignment(level, part, parts);
        Gains gains = new CutGains(assignment);
        Balancing.diffuse(gains, mostLoad);
        Refinement.refine(gains, mostLoad);
        return assignment;
    }

    /**
     * Returns the load that a part may have from now on. The busiest part sets the pace, so where it stays overloaded
     * the others may as well grow to its size.
     */
    private long enforceBalance(Assignment assignment) {
        Gains gains = new CutGains(assignment);
        for (int round = 0; round < MOST_SWAP_ROUNDS; round++) {
            Balancing.scatter(gains, mostLoad);
            if (assignment.greatestSharedLoad(mostLoad) == mostLoad
                    || !SwapBalancing.round(assignment, mostLoad, random)) {
                break;
            }
        }
        return assignment.greatestSharedLoad(mostLoad);
    }
}
