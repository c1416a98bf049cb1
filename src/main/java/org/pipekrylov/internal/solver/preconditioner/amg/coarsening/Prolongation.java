package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/** Makes P, which carries the next level's unknowns to this one's: a constant on each aggregate, smoothed once. */
final class Prolongation {
    private final StrengthOfConnection strength;
    private final LocalNumbering numbering;
    /** For each column of the matrix, the number of its aggregate among P's columns. */
    private final int[] aggregateOf;

    private final SparseAccumulator sum;

    Prolongation(DistributedMatrix level, StrengthOfConnection strength, Aggregates aggregates) {
        this.strength = strength;
        numbering = new LocalNumbering(aggregates.owners(1), level.owner());
        aggregateOf = new int[level.localColumns()];
        for (int column = 0; column < aggregateOf.length; column++) {
            int globalIndex = aggregates.aggregateOf(column);
            aggregateOf[column] = globalIndex == Aggregates.NONE ? globalIndex : numbering.numberOf(globalIndex);
        }
        sum = new SparseAccumulator(numbering.size());
    }

    /** {@return this rank's rows of P, after a Jacobi step of some weight with a matrix on the level's pattern} */
    DistributedMatrix smoothedBy(CompressedRows a, double[] diagonal, double weight) {
        CompressedRows rows = new CompressedRows(a.rows(), (int) Math.min(5L * a.rows(), a.entries() / 2 + 64));
        for (int row = 0; row < a.rows(); row++) {
            if (aggregateOf[row] != Aggregates.NONE) {
                sum.add(
                        aggregateOf[row],
                        weight == 0 || strength.dense(row) ? 1 : smooth(a, row, diagonal[row], weight));
            }
            sum.moveTo(rows);
        }
        return numbering.finish(rows);
    }

    /**
     * Sums what a row takes from its neighbours, and returns what it keeps of its own aggregate. Weak entries are added
     * to the diagonal, so that P stays sparse and still carries a constant to a constant.
     */
    private double smooth(CompressedRows a, int row, double diagonal, double weight) {
        double lumped = 0;
        double strongSum = 0;
        boolean[] strong = strength.strong;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            double value = a.value[entry];
            if (!strong[entry]) {
                lumped += value;
            } else {
                strongSum += Math.abs(value);
                int aggregate = aggregateOf[a.column[entry]];
                if (aggregate != Aggregates.NONE) {
                    sum.add(aggregate, value);
                }
            }
        }
        double least = strongSum < Math.abs(diagonal) ? strongSum : Math.abs(diagonal);
        double step = weight / Math.copySign(Math.abs(lumped) > least ? lumped : least, diagonal);
        step = Double.isFinite(step) ? step : 0;
        sum.scale(-step);
        return 1 - step * lumped;
    }
}
