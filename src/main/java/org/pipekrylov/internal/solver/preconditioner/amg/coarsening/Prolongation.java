package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;

/** Makes P, which carries the next level's unknowns to this one's: a constant on each aggregate, smoothed once. */
public final class Prolongation {
    /**
     * Jacobi's step damps the upper three quarters of a spectrum best with this weight, over the largest eigenvalue.
     */
    private static final double DAMPING = 4.0 / 3;

    /** A row whose largest entry and its mirror image differ by this share of their sum is not smoothed at all. */
    private static final double CONVECTIVE = 0.7;

    private final CompressedRows a;
    private final StrengthOfConnection strength;
    private final double weight;

    /** For each column of the matrix, the number of its aggregate among P's columns. */
    private final int[] aggregateOf;

    private final SparseAccumulator sum;
    private final boolean symmetric;

    private Prolongation(
            CompressedRows a,
            StrengthOfConnection strength,
            double weight,
            int[] aggregateOf,
            int columns,
            boolean symmetric) {
        this.a = a;
        this.strength = strength;
        this.weight = weight;
        this.aggregateOf = aggregateOf;
        this.symmetric = symmetric;
        sum = new SparseAccumulator(columns);
    }

    /**
     * {@return this rank's rows of P}
     *
     * @param largest the matrix's largest eigenvalue, when it is divided by its diagonal
     * @param symmetric whether it is known to be
     */
    public static DistributedMatrix of(
            DistributedMatrix level,
            StrengthOfConnection strength,
            Aggregates aggregates,
            Partition coarse,
            double largest,
            boolean symmetric) {
        LocalNumbering numbering = new LocalNumbering(coarse, level.owner());
        int[] aggregateOf = new int[level.localColumns()];
        for (int column = 0; column < aggregateOf.length; column++) {
            int globalIndex = aggregates.aggregateOf(column);
            aggregateOf[column] = globalIndex == Aggregates.NONE ? globalIndex : numbering.numberOf(globalIndex);
        }
        Prolongation p = new Prolongation(
                level.localRows(), strength, DAMPING / largest, aggregateOf, numbering.size(), symmetric);
        CompressedRows rows = new CompressedRows(level.ownColumns(), (int)
                Math.min(5L * level.ownColumns(), level.localRows().entries() * 5L / 8));
        for (int row = 0; row < level.ownColumns(); row++) {
            p.addRow(row, rows);
        }
        return numbering.finish(rows);
    }

    /** Weak entries are added to the diagonal, so that P stays sparse and still carries a constant to a constant. */
    private void addRow(int row, CompressedRows rows) {
        if (aggregateOf[row] == Aggregates.NONE) {
            rows.endRow();
            return;
        }
        double lumped = 0;
        double strongSum = 0;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            if (!strength.strong[entry]) {
                lumped += a.value[entry];
            } else {
                strongSum += Math.abs(a.value[entry]);
                if (aggregateOf[a.column[entry]] != Aggregates.NONE) {
                    sum.add(aggregateOf[a.column[entry]], a.value[entry]);
                }
            }
        }
        double diagonal = strength.diagonal[row];
        double least = strongSum < Math.abs(diagonal) ? strongSum : Math.abs(diagonal);
        double step = weight
                * (symmetric ? 1 : symmetry(row))
                / Math.copySign(Math.abs(lumped) > least ? lumped : least, diagonal);
        step = Double.isFinite(step) ? step : 0;
        if (step == 0) {
            sum.clear();
        }
        sum.scale(-step);
        sum.add(aggregateOf[row], 1 - step * lumped);
        sum.moveTo(rows);
    }

    /**
     * Returns 1 for diffusion, and down to 0 for convection. Smoothing would make the coarse levels of that as unstable
     * as central differences are, while plain aggregates keep it upwinded.
     */
    private double symmetry(int row) {
        int entry = -1;
        double largest = 0;
        for (int k = a.start[row]; k < a.start[row + 1]; k++) {
            if (strength.strong[k] && a.column[k] < a.rows() && Math.abs(a.value[k]) > largest) {
                largest = Math.abs(a.value[k]);
                entry = k;
            }
        }
        if (entry < 0) {
            return 1;
        }
        int other = a.column[entry];
        double mirror = 0;
        for (int k = a.start[other]; k < a.start[other + 1] && mirror == 0; k++) {
            mirror = a.column[k] == row ? a.value[k] : 0;
        }
        double skew = Math.abs(a.value[entry] - mirror) / (Math.abs(a.value[entry]) + Math.abs(mirror)) / CONVECTIVE;
        return skew < 1 ? 1 - skew * skew : 0;
    }
}
