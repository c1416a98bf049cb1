package org.pipekrylov.internal.solver.partition;

import org.jspecify.annotations.Nullable;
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

    /** The global index of the first row owned. */
    private final int first;

    private final long nanos;

    /** With several processes, each is one rank. */
    public Decomposition(InputMatrix input, int ranks, Partitioning partitioning) {
        long start = System.nanoTime();
        this.input = input;
        if (input.isWhole()) {
            migration = null;
            partition = Partitioner.of(input, ranks, partitioning);

        } else {
            migration = Partitioner.among(input, partitioning).orElse(null);
            partition = migration == null ? input.partition() : migration.partition();
        }
        owned = moveRows(input, partition, migration);
        first = partition.first(input.processes().id());
        nanos = System.nanoTime() - start;
    }

    private Decomposition(Decomposition earlier, InputMatrix input) {
        long start = System.nanoTime();
        this.input = input;
        migration = earlier.migration;
        partition = earlier.partition;
        first = earlier.first;
        owned = moveRows(input, partition, migration);
        nanos = System.nanoTime() - start;
    }

    private static SparseMatrix moveRows(InputMatrix input, Partition partition, @Nullable RowMigration migration) {
        if (input.isWhole()) {
            return partition.reordered(input.stored());
        }
        return migration == null ? input.stored() : migration.matrix(input.stored());
    }

    /** {@return the same for new values on the same pattern} */
    public Decomposition with(SparseMatrix rows) {
        return new Decomposition(this, input.withValues(rows));
    }

    /** {@return the rows that this process was given, in the matrix's own order} */
    public InputMatrix input() {
        return input;
    }

    /** {@return the rows of this process's ranks, in the partition's order} */
    public SparseMatrix owned() {
        return owned;
    }

    public Partition partition() {
        return partition;
    }

    /** {@return the rows of one of this process's ranks} */
    public InputMatrix rowsOf(int rank) {
        return input.block(owned, partition.first(rank) - first, partition, rank);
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
