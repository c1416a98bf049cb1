package org.pipekrylov.internal.operator;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A square matrix, shared out among ranks, from which each builds its own {@link RowBlock}. The blocks hold the matrix
 * divided by a power of two, which changes no digit and keeps products near 1 whatever its units.
 */
public final class Distribution {
    /** Scaling never takes the smallest entry further down than this power of two, lest it underflow. */
    private static final int LOWEST_EXPONENT = -900;

    private final SparseMatrix matrix;
    private final Partition partition;
    private final Ghosts ghosts;
    private final int exponent;
    private @Nullable HaloPlan plan;

    public Distribution(SparseMatrix matrix, int ranks) {
        this(matrix, Partition.balanced(matrix, ranks), exponentOf(matrix));
    }

    private Distribution(SparseMatrix matrix, Partition partition, int exponent) {
        this.matrix = matrix;
        this.partition = partition;
        this.ghosts = new Ghosts(matrix, partition);
        this.exponent = exponent;
    }

    /** {@return the transpose, with the same rows on each rank} */
    public Distribution transposed() {
        return new Distribution(matrix.transpose(), partition, exponent);
    }

    public Partition partition() {
        return partition;
    }

    /** {@return the power of two by which the blocks are divided} */
    public int exponent() {
        return exponent;
    }

    public Ghosts ghosts() {
        return ghosts;
    }

    /** Builds a rank's block for vectors with the given layout. Call it on that rank's thread. */
    public RowBlock block(Rank rank, Layout layout, Kernels kernels) {
        LocalRows rows = new LocalRows(
                matrix, partition.first(rank.id()), layout, ghosts.of(rank.id()), Math.scalb(1.0, -exponent));
        return new RowBlock(rank, rows, plan().connect(rank, layout), kernels);
    }

    /** Made late, since a scattered matrix has a link for every pair of ranks, and may yet be refused for that. */
    private synchronized HaloPlan plan() {
        if (plan == null) {
            plan = new HaloPlan(ghosts, partition);
        }
        return plan;
    }

    private static int exponentOf(SparseMatrix matrix) {
        int highest = Double.MIN_EXPONENT;
        int lowest = Double.MAX_EXPONENT;
        for (int entry = 0, end = matrix.entries(); entry < end; entry++) {
            double value = matrix.value(entry);
            if (value != 0) {
                int exponent = Math.getExponent(value);
                highest = Math.max(highest, exponent);
                lowest = Math.min(lowest, exponent);
            }
        }
        // The product with the largest entry must stay finite too.
        return Math.max(Math.min(highest, lowest - LOWEST_EXPONENT), highest + LOWEST_EXPONENT);
    }
}
