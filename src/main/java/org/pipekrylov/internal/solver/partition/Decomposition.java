package org.pipekrylov.internal.solver.partition;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** A square matrix, shared out among ranks, as far as this process runs them. Several solvers can be made from one. */
public final class Decomposition {
    private final InputMatrix share;
    private final @Nullable RowMigration relocation;
    private final Partition partition;
    private final SparseMatrix owned;

    /** The place of the first row owned. */
    private final int first;

    private final long nanos;

    /** With several processes, each is one rank. */
    public Decomposition(InputMatrix share, int ranks, Partitioning partitioning) {
        long start = System.nanoTime();
        this.share = share;
        if (share.processes().size() == 1) {
            relocation = null;
            partition = Partitioner.of(share.rows(), ranks, partitioning);
            owned = partition.reordered(share.rows());
        } else {
            relocation = Partitioner.among(share, partitioning).orElse(null);
            partition = relocation == null ? share.blocks() : relocation.partition();
            owned = relocation == null ? share.rows() : relocation.matrix(share.rows());
        }
        first = partition.first(share.processes().id());
        nanos = System.nanoTime() - start;
    }

    private Decomposition(Decomposition earlier, InputMatrix share) {
        long start = System.nanoTime();
        this.share = share;
        relocation = earlier.relocation;
        partition = earlier.partition;
        first = earlier.first;
        owned = share.processes().size() == 1
                ? partition.reordered(share.rows())
                : relocation == null ? share.rows() : relocation.matrix(share.rows());
        nanos = System.nanoTime() - start;
    }

    /** {@return the same for new values on the same pattern} */
    public Decomposition with(SparseMatrix rows) {
        return new Decomposition(this, new InputMatrix(share.processes(), rows, share.blocks(), share.entries()));
    }

    /** {@return the rows that this process was given, in the matrix's own order} */
    public InputMatrix share() {
        return share;
    }

    /** {@return the rows of this process's ranks, in the partition's order} */
    public SparseMatrix owned() {
        return owned;
    }

    public Partition partition() {
        return partition;
    }

    /** {@return the rows of one of this process's ranks} */
    public OwnRows rowsOf(int rank) {
        return new OwnRows(owned, partition.first(rank) - first, partition, rank);
    }

    /** {@return a vector in which this process's ranks find their rows, given the rows of its share} */
    public double[] toRanks(double[] vector) {
        return relocation == null ? vector : relocation.toOwners(vector);
    }

    /** {@return the rows of this process's share, given such a vector} */
    public double[] fromRanks(double[] vector) {
        return relocation == null ? vector : relocation.fromOwners(vector);
    }

    /** {@return how long it took to make} */
    public long nanos() {
        return nanos;
    }
}
