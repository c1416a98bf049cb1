package org.pipekrylov.internal.solver.matrix;

import org.jspecify.annotations.Nullable;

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
    public CompressedRows localRows() {
        return nonzeros(halo());
    }

    /** {@return a copy of the nonzero entries in the owner's own columns, with local indices} */
    public final CompressedRows diagonalBlock() {
        return nonzeros(null);
    }

    public final double[] diagonal() {
        double[] diagonal = new double[rows()];
        for (int row = 0; row < diagonal.length; row++) {
            diagonal[row] = diagonal(row);
        }
        return diagonal;
    }

    private double diagonal(int row) {
        for (int entry = rowStart(row), last = rowStart(row + 1); entry < last; entry++) {
            if (column(entry) == first + row) {
                return value(entry);
            }
        }
        return 0;
    }

    private CompressedRows nonzeros(@Nullable HaloPlan ghosts) {
        CompressedRows copy = new CompressedRows(rows(), entries());
        for (int row = 0; row < rows(); row++) {
            copyRow(row, ghosts, copy);
        }
        return copy;
    }

    private void copyRow(int row, @Nullable HaloPlan ghosts, CompressedRows copy) {
        for (int entry = rowStart(row), last = rowStart(row + 1); entry < last; entry++) {
            int column = column(entry);
            double value = value(entry);
            if (value != 0 && owns(column)) {
                copy.add(column - first, value);
            } else if (value != 0 && ghosts != null) {
                copy.add(ownColumns() + ghosts.ghostIndex(column), value);
            }
        }
        copy.endRow();
    }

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
