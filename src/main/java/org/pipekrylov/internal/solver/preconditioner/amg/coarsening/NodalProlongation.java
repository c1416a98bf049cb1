package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * Makes P by one Jacobi step on a {@link TentativeProlongation}. Weak entries take part too: moved to the diagonal,
 * they would spoil every near-null vector but a constant.
 */
final class NodalProlongation {
    private final TentativeProlongation tentative;
    private final int width;
    /** For each aggregate, where the newest row that uses it has its first column. */
    private final int[] placeOf;

    private final CompressedRows rows;

    private NodalProlongation(TentativeProlongation tentative, CompressedRows a) {
        this.tentative = tentative;
        width = tentative.width;
        placeOf = new int[tentative.aggregates()];
        Arrays.fill(placeOf, -1);
        // That is room for the rows of the ghosts too, which the Galerkin product appends.
        rows = new CompressedRows(a.rows(), (int) Math.min(a.entries(), 5.2 * width * tentative.aggregateOf.length));
    }

    /** {@return this rank's rows of P} A function gives the weight of each row's step, over its diagonal entry. */
    static DistributedMatrix of(TentativeProlongation tentative, CompressedRows a, IntToDoubleFunction stepOf) {
        NodalProlongation p = new NodalProlongation(tentative, a);
        for (int row = 0; row < a.rows(); row++) {
            p.addRow(a, row, stepOf.applyAsDouble(row));
        }
        return DistributedMatrix.of(p.rows, tentative.halo());
    }

    private void addRow(CompressedRows a, int row, double step) {
        add(row, row, 1);
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end && step != 0; entry++) {
            add(row, a.column[entry], -step * a.value[entry]);
        }
        rows.endRow();
    }

    /** Adds a multiple of the tentative row that belongs to a column. */
    private void add(int row, int column, double factor) {
        int aggregate = tentative.aggregateOf[column];
        if (aggregate == Aggregates.NONE) {
            return;
        } else if (placeOf[aggregate] < rows.start[row]) {
            placeOf[aggregate] = rows.entries();
            rows.reserve(width);
            for (int k = 0; k < width; k++) {
                rows.add(width * aggregate + k, 0);
            }
        }
        double[] sums = rows.value;
        double[] values = tentative.values;
        int to = placeOf[aggregate];
        int from = width * column;
        int k = 0;
        // Setting up a loop over so few would cost more than its sums.
        for (; k + 3 <= width; k += 3) {
            sums[to + k] += factor * values[from + k];
            sums[to + k + 1] += factor * values[from + k + 1];
            sums[to + k + 2] += factor * values[from + k + 2];
        }
        for (; k < width; k++) {
            sums[to + k] += factor * values[from + k];
        }
    }
}
