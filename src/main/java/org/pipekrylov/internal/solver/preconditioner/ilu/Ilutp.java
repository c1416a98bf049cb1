package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.partition.graph.MinHeap;
import org.pipekrylov.internal.solver.preconditioner.ordering.Transversal;

/**
 * Gaussian elimination, row by row, that drops small entries and exchanges columns where a pivot is too small (Saad's
 * ILUTP). The matrix is scaled so that the largest entry of each row is about 1. The factors' rows are the steps, and
 * so in the end are their columns.
 */
final class Ilutp {
    /** The column that the transversal gives a row is its pivot, unless that is below this share of the largest. */
    private static final double PIVOT_THRESHOLD = 0.05;

    private static final int OPEN = -1;

    final CompressedRows lower;
    final CompressedRows upper;
    final double[] reciprocals;

    /** By step, the column that is or is meant to be its pivot. */
    final int[] pivotColumn;

    final int[] order;
    final Transversal transversal;

    private final CompressedRows a;
    private final Ilut.Limits limits;
    private final boolean symmetric;
    private final int[] stepOf;

    /** The largest entry in each row of U, the pivot included. */
    private final double[] reach;

    private final double[] row;
    private final int[] presentAt;
    private final MinHeap earlier;
    private final int[] multipliers;
    private final int[] later;
    private int multiplierCount;
    private int laterCount;
    private double allowance;
    private double work;
    private int steps;

    /**
     * Prepares to eliminate the rows in an order. A symmetric matrix keeps its pivots on the diagonal, and they are
     * made positive.
     */
    Ilutp(CompressedRows a, Transversal transversal, int[] order, Ilut.Limits limits, boolean symmetric) {
        int size = a.rows();
        this.a = a;
        this.order = order;
        this.transversal = transversal;
        this.limits = limits;
        this.symmetric = symmetric;
        lower = new CompressedRows(size, a.entries());
        upper = new CompressedRows(size, a.entries());
        reciprocals = new double[size];
        pivotColumn =
                Arrays.stream(order).map(each -> transversal.columnOf()[each]).toArray();
        stepOf = new int[size];
        IntStream.range(0, size).forEach(step -> stepOf[pivotColumn[step]] = step);
        earlier = new MinHeap(size);
        reach = new double[size];
        row = new double[size];
        presentAt = new int[size];
        Arrays.fill(presentAt, OPEN);
        multipliers = new int[size];
        later = new int[size];
    }

    /** {@return whether it is complete} It goes on until then, or until it has done so many multiplications in all. */
    boolean advance(double mostWork) {
        while (steps < order.length && work < mostWork) {
            reduce(steps, order[steps]);
            store(steps, pivot(steps));
            if (++steps == order.length) {
                for (int entry = 0; entry < upper.entries(); entry++) {
                    upper.column[entry] = stepOf[upper.column[entry]];
                }
            }
        }
        return steps == order.length;
    }

    /** {@return its multiplications so far} */
    double work() {
        return work;
    }

    /** Subtracts the earlier rows of U from a row of the matrix, and leaves the multipliers in their columns. */
    private void reduce(int step, int source) {
        multiplierCount = 0;
        laterCount = 0;
        allowance += limits.fill() * Math.max(1, a.length(source)) - 1;
        touch(pivotColumn[step], step);
        for (int entry = a.start[source]; entry < a.start[source + 1]; entry++) {
            int column = a.column[entry];
            touch(column, step);
            row[column] = transversal.rowScales()[source]
                    * (a.value[entry] * transversal.columnScales()[column]);
        }
        while (!earlier.isEmpty()) {
            int column = earlier.pop();
            int above = stepOf[column];
            double multiplier = row[column] * reciprocals[above];
            if (Math.abs(multiplier) * reach[above] > limits.dropTolerance()) {
                row[column] = multiplier;
                multipliers[multiplierCount++] = column;
                subtract(multiplier, above, step);
            }
        }
    }

    private void subtract(double multiplier, int above, int step) {
        int[] columns = upper.column;
        double[] values = upper.value;
        for (int entry = upper.start[above], end = upper.start[above + 1]; entry < end; entry++) {
            touch(columns[entry], step);
            row[columns[entry]] -= multiplier * values[entry];
        }
        work += upper.length(above);
    }

    private void touch(int column, int step) {
        if (presentAt[column] != step) {
            presentAt[column] = step;
            row[column] = 0;
            if (stepOf[column] < step) {
                earlier.add(column, stepOf[column]);
            } else {
                later[laterCount++] = column;
            }
        }
    }

    /**
     * Chooses the pivot's column, and returns the pivot. One that has vanished becomes 1, which changes one entry of A.
     */
    private double pivot(int step) {
        int meant = pivotColumn[step];
        int largest = meant;
        for (int k = 0; k < laterCount; k++) {
            largest = Math.abs(row[later[k]]) > Math.abs(row[largest]) ? later[k] : largest;
        }
        if (!Double.isFinite(row[largest])) {
            throw new BadInputException("ILUT overflows; try a smaller {--drop-tolerance}, or {--pc auto}");
        } else if (symmetric) {
            return row[meant] > limits.vanishing() ? row[meant] : Math.max(1, Math.abs(row[largest]));
        } else if (Math.abs(row[meant]) < PIVOT_THRESHOLD * Math.abs(row[largest])) {
            pivotColumn[stepOf[largest]] = meant;
            stepOf[meant] = stepOf[largest];
            pivotColumn[step] = largest;
            stepOf[largest] = step;
        }
        return Math.abs(row[pivotColumn[step]]) > limits.vanishing() ? row[pivotColumn[step]] : 1;
    }

    /**
     * Keeps the largest entries. What earlier rows have left of their allowance goes to the later ones, which fill
     * more.
     */
    private void store(int step, double pivot) {
        reciprocals[step] = 1 / pivot;
        reach[step] = Math.abs(pivot);
        row[pivotColumn[step]] = 0;
        // In a row that has mostly cancelled, what is left matters however small it is.
        double least = limits.dropTolerance() * Math.min(1, Math.abs(pivot));
        if (multiplierCount + laterCount - 1 > allowance) {
            double[] sizes = new double[multiplierCount + laterCount];
            Arrays.setAll(
                    sizes,
                    k -> k < multiplierCount ? effect(multipliers[k]) : Math.abs(row[later[k - multiplierCount]]));
            Arrays.sort(sizes);
            least = Math.max(least, sizes[sizes.length - 1 - (int) allowance]);
        }
        lower.reserve(multiplierCount);
        for (int k = 0; k < multiplierCount; k++) {
            if (effect(multipliers[k]) > least) {
                lower.add(stepOf[multipliers[k]], row[multipliers[k]]);
            }
        }
        lower.endRow();
        upper.reserve(laterCount);
        for (int k = 0; k < laterCount; k++) {
            if (Math.abs(row[later[k]]) > least) {
                upper.add(later[k], row[later[k]]);
                reach[step] = Math.max(reach[step], Math.abs(row[later[k]]));
            }
        }
        upper.endRow();
        allowance -= lower.length(step) + upper.length(step);
    }

    private double effect(int column) {
        return Math.abs(row[column]) * reach[stepOf[column]];
    }
}
