package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/** Makes P, which carries the next level's unknowns to this one's: a constant on each aggregate, smoothed once. */
final class Prolongation {
    private final StrengthOfConnection strength;
    private final LocalNumbering numbering;
    /** For each column of the matrix, the number of its aggregate among P's columns. */
    private final int[] aggregateOf;

    Prolongation(DistributedMatrix level, StrengthOfConnection strength, Aggregates aggregates) {
        this.strength = strength;
        numbering = new LocalNumbering(aggregates.owners(), level.owner());
        aggregateOf = ArrayPool.ints(level.localColumns());
        for (int column = 0; column < aggregateOf.length; column++) {
            int globalIndex = aggregates.aggregateOf(column);
            aggregateOf[column] = globalIndex == Aggregates.NONE ? globalIndex : numbering.numberOf(globalIndex);
        }
    }

    /** {@return this rank's rows of P, after a Jacobi step of some weight with a matrix on the level's pattern} */
    DistributedMatrix smoothedBy(CompressedRows a, double[] diagonal, double weight) {
        CompressedRows rows = new CompressedRows(a.rows(), (int) Math.min(5L * a.rows(), a.entries() / 2 + 64));
        int[] endOf = ArrayPool.ints(numbering.size());
        for (int row = 0; row < a.rows(); row++) {
            appendRow(a, row, diagonal[row], weight, endOf, rows);
        }
        return numbering.finish(rows);
    }

    /**
     * A row takes from its strong neighbours' aggregates, and keeps the rest of its own. Weak entries are added to the
     * diagonal, so that P stays sparse and still carries a constant to a constant. The few sums are made in P itself,
     * which spares the calls and the copy of a {@link SparseAccumulator}.
     *
     * @param endOf for each aggregate, the place after its latest entry in P
     */
    private void appendRow(CompressedRows a, int row, double diagonal, double weight, int[] endOf, CompressedRows p) {
        int[] aggregates = aggregateOf;
        int own = aggregates[row];
        if (own == Aggregates.NONE) {
            p.endRow();
            return;
        }
        int entry = a.start[row];
        int last = weight == 0 || strength.dense(row) ? entry : a.start[row + 1];
        p.reserve(last - entry + 1);
        boolean[] strong = strength.strong;
        // A new entry starts from zero, since nothing has yet been written past the last row.
        double[] sums = p.value;
        int first = p.entries();
        int end = first;
        double lumped = 0;
        double strongSum = 0;
        for (; entry < last; entry++) {
            double value = a.value[entry];
            if (!strong[entry]) {
                lumped += value;
                continue;
            }
            strongSum += Math.abs(value);
            int aggregate = aggregates[a.column[entry]];
            if (aggregate != Aggregates.NONE) {
                if (endOf[aggregate] <= first) {
                    p.column[end] = aggregate;
                    endOf[aggregate] = ++end;
                }
                sums[endOf[aggregate] - 1] += value;
            }
        }
        double least = strongSum < Math.abs(diagonal) ? strongSum : Math.abs(diagonal);
        double lumpedSize = Math.abs(lumped) > least ? Math.abs(lumped) : least;
        double step = weight / (diagonal < 0 ? -lumpedSize : lumpedSize);
        step = Double.isFinite(step) ? step : 0;
        for (int place = first; place < end; place++) {
            sums[place] *= -step;
        }
        if (endOf[own] <= first) {
            p.column[end] = own;
            endOf[own] = ++end;
        }
        sums[endOf[own] - 1] += 1 - step * lumped;
        p.endRowAt(end);
    }
}
