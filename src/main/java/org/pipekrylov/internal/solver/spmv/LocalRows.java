package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import org.pipekrylov.internal.solver.partition.OwnRows;
import org.pipekrylov.internal.solver.partition.Partition;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A view of one rank's rows, scaled, with rows counted from 0 and columns turned into positions of its {@link VectorLayout}.
 * A stored zero counts as absent, and has no position.
 */
public final class LocalRows {
    private final SparseMatrix matrix;
    private final Partition partition;
    private final int rank;
    private final int offset;
    private final int first;
    private final int rows;
    private final VectorLayout layout;
    private final int[] ghosts;
    private final double scale;

    LocalRows(OwnRows own, int[] ghosts, VectorLayout layout, double scale) {
        this.matrix = own.matrix();
        this.rank = own.rank();
        this.offset = own.offset();
        this.partition = own.partition();
        this.first = own.first();
        this.rows = layout.rows();
        this.layout = layout;
        this.ghosts = ghosts;
        this.scale = scale;
    }

    public VectorLayout layout() {
        return layout;
    }

    public int rows() {
        return rows;
    }

    /** {@return a row's number in the user's matrix, counted from 0} */
    public int userIndex(int row) {
        return partition.rowAt(first + row);
    }

    public boolean reordered() {
        return partition.reorders();
    }

    public boolean wholeMatrix() {
        return rows == partition.size();
    }

    public int rowStart(int row) {
        return matrix.rowStart(offset + row);
    }

    public double value(int entry) {
        return matrix.value(entry) * scale;
    }

    /** {@return the entry's column counted from the rank's first row, which is out of range for a ghost} */
    public int column(int entry) {
        return matrix.column(entry) - first;
    }

    public double[] diagonal() {
        double[] diagonal = new double[rows];
        for (int row = 0; row < rows; row++) {
            diagonal[row] = matrix.get(offset + row, first + row) * scale;
        }
        return diagonal;
    }

    public boolean owns(int column) {
        return column >= 0 && column < rows;
    }

    /** {@return where a vector holds the factor of a nonzero entry} */
    public int position(int entry) {
        int column = column(entry);
        return owns(column)
                ? VectorLayout.FIRST + column
                : layout.firstGhost() + Arrays.binarySearch(ghosts, column + first);
    }

    /** {@return a copy of the nonzero entries, with or without those in other ranks' columns} */
    public SpreadRows spread(boolean withGhosts) {
        CompressedRows copy = new CompressedRows(rows, rowStart(rows) - rowStart(0));
        for (int row = 0; row < rows; row++) {
            copyRow(row, withGhosts, copy);
        }
        return new SpreadRows(copy, partition, rank, withGhosts ? ghosts : new int[0]);
    }

    /** {@return the given rows' nonzero entries, by position} */
    public CompressedRows select(int[] rows) {
        int most = 0;
        for (int row : rows) {
            most += rowStart(row + 1) - rowStart(row);
        }
        CompressedRows selected = new CompressedRows(rows.length, most);
        for (int row : rows) {
            for (int entry = rowStart(row); entry < rowStart(row + 1); entry++) {
                if (value(entry) != 0) {
                    selected.add(position(entry), value(entry));
                }
            }
            selected.endRow();
        }
        return selected;
    }

    private void copyRow(int row, boolean withGhosts, CompressedRows copy) {
        for (int entry = rowStart(row), end = rowStart(row + 1); entry < end; entry++) {
            int column = column(entry);
            if (value(entry) != 0 && (withGhosts || owns(column))) {
                copy.add(owns(column) ? column : rows + Arrays.binarySearch(ghosts, column + first), value(entry));
            }
        }
        copy.endRow();
    }
}
