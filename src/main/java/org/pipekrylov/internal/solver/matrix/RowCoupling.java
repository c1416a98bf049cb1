package org.pipekrylov.internal.solver.matrix;

import org.pipekrylov.internal.fabric.Communicator;

/**
 * Weighs each row by how much it has to do with the others. A row that only prescribes its unknown, as an identity row
 * or a penalty does, has that unknown's value as its scaled right-hand side. A pressure of 1e7 would then hide fluxes
 * of 1e-3 in any norm of the scaled residual, although it enters their equations with a factor of 1e-10.
 */
public final class RowCoupling {
    /** A row whose coupling is above this keeps its whole weight, as all rows of most matrices do. */
    static final double WEAK = 1e-2;

    private RowCoupling() {}

    /**
     * {@return a vector of some rows' weights, each lowered by the factor by which its coupling is below {@link #WEAK}}
     * The coupling is the sum of the weighted entries' sizes in the row and in its column, off the diagonal. All owners
     * ask together.
     */
    public static double[] weights(Communicator owners, InputMatrix rows, double[] weights) {
        double[] couplings = new double[rows.localColumns()];
        for (int row = 0; row < rows.rows(); row++) {
            addRow(rows, row, weights[VectorLayout.FIRST + row], couplings);
        }
        rows.halo().addToOwners(owners, couplings, 1);
        double[] lowered = weights.clone();
        for (int row = 0; row < rows.rows(); row++) {
            lowered[VectorLayout.FIRST + row] *= Math.min(1, couplings[row] / WEAK);
        }
        return lowered;
    }

    private static void addRow(InputMatrix rows, int row, double weight, double[] couplings) {
        boolean empty = true;
        for (int entry = rows.rowStart(row), end = rows.rowStart(row + 1); entry < end; entry++) {
            double size = weight * Math.abs(rows.value(entry));
            empty &= size == 0;
            if (size != 0 && rows.column(entry) != rows.first() + row) {
                couplings[row] += size;
                couplings[rows.halo().localIndex(rows.column(entry))] += size;
            }
        }
        // An empty row prescribes nothing, and can only be wrong.
        couplings[row] += empty ? 1 : 0;
    }
}
