package org.pipekrylov.internal.solver.matrix;

/**
 * The rows that one rank, or one process, owns of a matrix: that of the system, or one that multigrid has made.
 *
 * <p>Rows are counted from the owner's first. A column has a <i>global index</i>, in the partition's order, and a
 * <i>local index</i>: the owner's own columns come first, and then the ghosts of its {@link HaloPlan}.
 */
public abstract class DistributedMatrix {
    private final Partition partition;
    private final int owner;
    private final int first;
    private final int end;

    DistributedMatrix(Partition partition, int owner) {
        this.partition = partition;
        this.owner = owner;
        first = partition.first(owner);
        end = partition.end(owner);
    }

    /** {@return the matrix of some rows whose columns are local indices, in any order} */
    public static DistributedMatrix of(CompressedRows localRows, HaloPlan halo) {
        return new Assembled(localRows, halo);
    }

    /** {@return who owns the columns, and so the rows if the matrix is square} */
    public final Partition partition() {
        return partition;
    }

    public final int owner() {
        return owner;
    }

    /** {@return the size of the whole matrix, if that is square} */
    public final int size() {
        return partition.size();
    }

    /** {@return the global index of the first column owned} */
    public final int first() {
        return first;
    }

    public final boolean owns(int globalIndex) {
        return globalIndex >= first && globalIndex < end;
    }

    public final int ownColumns() {
        return end - first;
    }

    /** {@return the number of local indices, those of the ghosts included} */
    public final int localColumns() {
        return ownColumns() + halo().ghostCount();
    }

    /** {@return a row's number in the user's matrix, counted from 0} */
    public final int userIndex(int row) {
        return partition.rowAt(first + row);
    }

    /** {@return how many are stored in these rows} */
    public final int entries() {
        return rowStart(rows()) - rowStart(0);
    }

    public abstract int rows();

    /** {@return a row's first entry} */
    public abstract int rowStart(int row);

    /** {@return the global index of an entry's column} */
    public abstract int column(int entry);

    public abstract double value(int entry);

    public abstract HaloPlan halo();

    /** {@return the rows with local indices for columns} This may take a copy, so ask once. */
    public abstract CompressedRows localRows();

    private static final class Assembled extends DistributedMatrix {
        private final CompressedRows local;
        private final HaloPlan halo;

        Assembled(CompressedRows local, HaloPlan halo) {
            super(halo.partition(), halo.owner());
            this.local = local;
            this.halo = halo;
        }

        @Override
        public int rows() {
            return local.rows();
        }

        @Override
        public int rowStart(int row) {
            return local.start[row];
        }

        @Override
        public int column(int entry) {
            return halo.globalIndex(local.column[entry]);
        }

        @Override
        public double value(int entry) {
            return local.value[entry];
        }

        @Override
        public HaloPlan halo() {
            return halo;
        }

        @Override
        public CompressedRows localRows() {
            return local;
        }
    }
}
