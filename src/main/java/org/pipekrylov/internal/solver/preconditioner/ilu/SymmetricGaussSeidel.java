package org.pipekrylov.internal.solver.preconditioner.ilu;

import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;

/**
 * A sweep of Gauss and Seidel through a rank's rows, and one back. Between them they follow a flow in any direction.
 * Entries with the diagonal's sign are added to that, and so is half the size of those in other ranks' columns. That
 * keeps the sweeps stable, and still damping on a rank with few rows.
 */
public final class SymmetricGaussSeidel {
    private SymmetricGaussSeidel() {}

    /** {@return the sweeps from zero, for rows with local indices} A row with no diagonal gives zero. */
    public static RankPreconditioner of(Rank rank, CompressedRows a, double[] diagonal, boolean transposable) {
        CompressedRows lower = new CompressedRows(a.rows(), a.entries() / 2);
        CompressedRows upper = new CompressedRows(a.rows(), a.entries() / 2);
        double[] reciprocals = ArrayPool.doubles(a.rows());
        for (int row = 0; row < a.rows(); row++) {
            lower.reserve(a.length(row));
            upper.reserve(a.length(row));
            double pivot = diagonal[row];
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                int column = a.column[entry];
                double value = a.value[entry];
                if (column != row && value * diagonal[row] > 0) {
                    pivot += value;
                } else if (column < row) {
                    lower.add(column, value * reciprocals[column]);
                } else if (column > row && column < a.rows()) {
                    upper.add(column, value);
                } else if (column > row) {
                    pivot -= value / 2;
                }
            }
            reciprocals[row] = Double.isFinite(1 / pivot) ? 1 / pivot : 0;
            lower.endRow();
            upper.endRow();
        }
        return new TriangularFactors(rank, lower, upper, reciprocals, transposable, null);
    }
}
