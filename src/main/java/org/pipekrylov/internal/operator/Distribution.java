package org.pipekrylov.internal.operator;

import org.pipekrylov.internal.partition.Ghosts;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.partition.Partitioner;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * A square matrix, shared out among ranks, from which each builds its own {@link RowBlock}. The blocks hold the matrix
 * divided by a power of two, which changes no digit and keeps products near 1 whatever its units. Immutable, so several
 * solvers can be made from one.
 */
public final class Distribution {
    /** Scaling never takes the smallest entry further down than this power of two, lest it underflow. */
    private static final int LOWEST_EXPONENT = -900;

    private final SparseMatrix matrix;
    private final SparseMatrix reordered;
    private final Partition partition;
    private final Ghosts ghosts;
    private final int exponent;
    private final long nanos;

    private Distribution(SparseMatrix matrix, Partition partition, long startNanos) {
        this.matrix = matrix;
        this.reordered = partition.reordered(matrix);
        this.partition = partition;
        this.ghosts = new Ghosts(matrix, partition);
        this.exponent = exponentOf(matrix);
        this.nanos = System.nanoTime() - startNanos;
    }

    public static Distribution of(SparseMatrix matrix, int ranks, Partitioning partitioning) {
        long start = System.nanoTime();
        return new Distribution(matrix, Partitioner.of(matrix, ranks, partitioning), start);
    }

    /** {@return the transpose, with the same rows on each rank} */
    public Distribution transposed() {
        return new Distribution(matrix.transpose(), partition, System.nanoTime());
    }

    /** {@return the matrix in its own order} */
    public SparseMatrix matrix() {
        return matrix;
    }

    /** {@return the matrix in the partition's order} */
    public SparseMatrix reordered() {
        return reordered;
    }

    public Partition partition() {
        return partition;
    }

    public Ghosts ghosts() {
        return ghosts;
    }

    /** {@return the power of two by which the blocks are divided} */
    public int exponent() {
        return exponent;
    }

    /** {@return how long it took to make} */
    public long nanos() {
        return nanos;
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
