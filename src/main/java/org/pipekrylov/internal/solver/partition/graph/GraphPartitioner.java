package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToLongFunction;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Divides the rows of a matrix into parts of about equal work with few ghost entries, by the multilevel k-way scheme of
 * Karypis and Kumar. It coarsens the matrix's graph, bisects the coarsest graph recursively, and refines the boundaries
 * at each level on the way back. The last refinement counts ghosts, not cut edges.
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
    private static final int LEAST_COARSE_VERTICES = 8000;

    /** The edges that repeated bisections may visit in all. A small graph's cuts vary most, and are cheap to repeat. */
    private static final long BISECTION_BUDGET = 600_000;

    private static final int MOST_ATTEMPTS = 6;
    private static final int CUT_SWEEPS = 3;
    private static final int HALO_SWEEPS = 4;
    private static final int MOST_SWAP_ROUNDS = 24;

    private final Pattern pattern;
    private final Pattern transpose;
    private final Graph graph;
    private final int parts;
    private final long mostLoad;

    // The algorithm of this generator is part of its specification, so every JVM gives the same partition.
    private final Random random = new Random(SEED);

    private GraphPartitioner(Pattern pattern, long[] work, int parts) {
        this.pattern = pattern;
        this.transpose = pattern.transpose();
        this.graph = Graph.of(pattern, transpose, work);
        this.parts = parts;
        double mean = (double) graph.totalWeight / parts;
        double allowed = Math.min(MOST_IMBALANCE * mean, USUAL_IMBALANCE * mean + (double) graph.heaviest);
        this.mostLoad = (long) Math.max(Math.ceil(mean), allowed);
    }

    /**
     * {@return the rows of each part, in reverse Cuthill-McKee order} No part has more than 1.05 times the mean work,
     * unless single rows are too heavy for that. Parts with near numbers tend to lie near each other. A part may be
     * empty if rows are few. Stored zeros are no edges, and the pattern may be unsymmetric.
     *
     * @throws IllegalArgumentException if the matrix is not square, or {@code parts} or a row's work is below 1
     */
    public static Parts partition(SparseMatrix square, int parts, IntToLongFunction workOfRow) {
        if (square.rows() != square.columns()) {
            throw new IllegalArgumentException(
                    "the matrix must be square, but is " + square.rows() + " x " + square.columns());
        }
        if (parts < 1) {
            throw new IllegalArgumentException("parts must be at least 1, but is " + parts);
        }
        int[] original = new int[square.rows()];
        Pattern pattern = Pattern.breadthFirst(square, original);
        Assignment assignment = new GraphPartitioner(pattern, work(original, workOfRow), parts).assign();

        int[] starts = new int[parts + 1];
        for (int part : assignment.part) {
            starts[part + 1]++;
        }
        for (int part = 0; part < parts; part++) {
            starts[part + 1] += starts[part];
        }
        int[] order = CuthillMcKee.order(assignment);
        Arrays.setAll(order, index -> original[order[index]]);
        return new Parts(starts, order);
    }

    private static long[] work(int[] rows, IntToLongFunction workOfRow) {
        long[] work = new long[rows.length];
        for (int index = 0; index < rows.length; index++) {
            work[index] = workOfRow.applyAsLong(rows[index]);
            if (work[index] < 1) {
                throw new IllegalArgumentException(
                        "the work of row " + rows[index] + " must be at least 1, but is " + work[index]);
            }
        }
        return work;
    }

    private Assignment assign() {
        if (parts == 1 || graph.size() == 0) {
            return new Assignment(graph, new int[graph.size()], parts);
        }
        long coarseSize = Math.max(LEAST_COARSE_VERTICES, (long) COARSE_VERTICES_PER_PART * parts);
        GraphHierarchy levels = new GraphHierarchy(graph, (int) Math.min(coarseSize, graph.size()), random);
        int[] part = RecursiveBisection.partition(levels.graph(), parts, mostLoad, attempts(levels.graph()), random);
        while (!levels.isFinest()) {
            part = levels.uncoarsen(refineCut(levels.graph(), part).part);
        }
        Assignment assignment = refineCut(graph, part);
        enforceBalance(assignment);
        // The busiest part sets the pace, so where it stays overloaded the others may as well grow to its size.
        long reached = Math.max(mostLoad, assignment.greatestSharedLoad());
        Refinement.refine(new HaloGains(assignment, pattern, transpose), reached, HALO_SWEEPS);
        return assignment;
    }

    private int attempts(Graph coarsest) {
        long visits = ((long) coarsest.edgeEnds() + coarsest.size()) * RecursiveBisection.depth(parts);
        return (int) Math.max(1, Math.min(MOST_ATTEMPTS, BISECTION_BUDGET / visits));
    }

    private Assignment refineCut(Graph level, int[] part) {
        Assignment assignment = new Assignment(level, part, parts);
        Gains gains = new CutGains(assignment);
        Balancing.diffuse(gains, mostLoad);
        Refinement.refine(gains, mostLoad, CUT_SWEEPS);
        return assignment;
    }

    private void enforceBalance(Assignment assignment) {
        Gains gains = new CutGains(assignment);
        for (int round = 0; round < MOST_SWAP_ROUNDS; round++) {
            Balancing.scatter(gains, mostLoad);
            if (assignment.greatestSharedLoad() <= mostLoad || !SwapBalancing.round(assignment, mostLoad, random)) {
                return;
            }
        }
    }
}
