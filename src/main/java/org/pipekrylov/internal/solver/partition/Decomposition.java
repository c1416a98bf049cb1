package org.pipekrylov.internal.solver.partition;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** A square matrix, shared out among ranks, as far as this process runs them. Several solvers can be made from one. */
public final class Decomposition {
    private final InputMatrix input;
    private final @Nullable RowMigration migration;
    private final Partition partition;
    private final SparseMatrix owned;

    /** Each row's global index, where ranks must copy their rows from a whole matrix in another order. */
    private final int @Nullable [] globalIndices;

    /** Those copies, by rank, once they are made. */
    private final @Nullable SparseMatrix[] copies;

    private final long nanos;

    /** With several processes, each is one rank. */
    public Decomposition(InputMatrix input, int ranks, Partitioning partitioning) {
        long start = System.nanoTime();
        this.input = input;
        if (input.isWhole()) {
            migration = null;
            try (Workers workers = partitioning == Partitioning.ROWS ? Workers.CALLER : input.workers()) {
                partition = Partitioner.of(input, ranks, partitioning, workers);
                globalIndices = partition.reorders() ? partition.globalIndices(workers) : null;
            }
        } else {
            migration = Partitioner.among(input, partitioning).orElse(null);
            partition = migration == null ? input.partition() : migration.partition();
            globalIndices = null;
        }
        owned = migration == null ? input.stored() : migration.matrix(input.stored());
        copies = new SparseMatrix[globalIndices == null ? 0 : ranks];
        nanos = System.nanoTime() - start;
    }

    private Decomposition(Decomposition earlier, InputMatrix input) {
        long start = System.nanoTime();
        this.input = input;
        migration = earlier.migration;
        partition = earlier.partition;
        globalIndices = earlier.globalIndices;
        owned = migration == null ? input.stored() : migration.matrix(input.stored());
        copies = new SparseMatrix[earlier.copies.length];
        nanos = System.nanoTime() - start;
    }

    /** {@return the same for new values on the same pattern} */
    public Decomposition with(SparseMatrix rows) {
        return new Decomposition(this, input.withValues(rows));
    }

    /** {@return the rows that this process was given, in the matrix's own order} */
    public InputMatrix input() {
        return input;
    }

    /** {@return the rows of this process's ranks together} A whole matrix is still in its own order. */
    public SparseMatrix owned() {
        return owned;
    }

    public Partition partition() {
        return partition;
    }

    /**
     * {@return the rows of one of this process's ranks} If they are in a new order, the first call copies them. So the
     * rank's own thread should make it, and outside any pool of arrays that this will outlive.
     */
    public InputMatrix rowsOf(int rank) {
        if (globalIndices == null) {
            return input.block(owned, input.isWhole() ? partition.first(rank) : 0, partition, rank);
        }
        SparseMatrix copy = copies[rank];
        if (copy == null) {
            copy = partition.reordered(owned, globalIndices, partition.first(rank), partition.end(rank));
            copies[rank] = copy;
        }
        return input.block(copy, 0, partition, rank);
    }

    /** {@return the square block of a whole matrix at a range of global indices} */
    public SparseMatrix diagonalBlock(int first, int end) {
        Partition range = Partition.consecutive(new int[] {0, first, end});
        return (globalIndices == null
                        ? input.block(owned, first, range, 1)
                        : input.block(partition.reordered(owned, globalIndices, first, end), 0, range, 1))
                .storedDiagonalBlock();
    }

    /** {@return a vector in which this process's ranks find their rows, given the rows that it was given} */
    public double[] toRanks(double[] vector) {
        return migration == null ? vector : migration.toOwners(vector);
    }

    /** {@return the rows that this process was given, given such a vector} */
    public double[] fromRanks(double[] vector) {
        return migration == null ? vector : migration.fromOwners(vector);
    }

    /** {@return how long it took to make} */
    public long nanos() {
        return nanos;
    }
}
