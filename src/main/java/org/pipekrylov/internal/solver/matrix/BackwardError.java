package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;

/**
 * The componentwise backward error (Oettli and Prager, 1964), for a matrix whose unknowns have very different units.
 * Each row's residual is taken as a share of that row's own terms, so no other row can hide it. Any norm of the
 * residual lets a temperature of 1e3 hide velocities of 1e-9, and with them pressures of 1e7.
 *
 * <p>Where x is nearly zero, so are the terms. They therefore get a floor, as Arioli, Demmel and Duff (1989) give them:
 * the least that an unknown of a usual size could add to a row, which is through the smallest column nearby. Nearby is
 * within two steps, since a pressure has no entry in the row that conserves mass. Any further, and rows far from a
 * point load would have to be solved to digits that no unknown needs.
 */
public final class BackwardError {
    /** While all columns of the scaled rows are above this, the scaled residual shows as much, within its slack. */
    static final double SMALL_COLUMN = 1e-2;

    private final InputMatrix rows;
    private final BiConsumer<double[], double[]> terms;

    /** By row, its floor for an x whose entries have size 1. */
    private final double[] floors;

    private BackwardError(InputMatrix rows, BiConsumer<double[], double[]> terms, double[] floors) {
        this.rows = rows;
        this.terms = terms;
        this.floors = floors;
    }

    /**
     * {@return that of a rank's rows, or null if no column is small} A column's size is the sum of its entries' sizes,
     * each times its row's weight. All ranks ask together.
     *
     * @param terms sets its second vector to |A| |x| for its first
     */
    public static @Nullable BackwardError ifNeeded(
            Rank rank, InputMatrix rows, BiConsumer<double[], double[]> terms, double[] weights) {
        double[] sizes = columnSums(rank, rows, row -> weights[VectorLayout.FIRST + row]);
        if (!rank.any(Arrays.stream(sizes).anyMatch(size -> size > 0 && size < SMALL_COLUMN))) {
            return null;
        }
        // Each row takes one over its smallest column, each column the mean of that, and each row the largest mean.
        double[] spread = columnSums(
                rank, rows, row -> weights[VectorLayout.FIRST + row] * largest(rows, row, column -> 1 / sizes[column]));
        double[] floors = new double[rows.rows()];
        Arrays.setAll(
                floors,
                row -> 1
                        / weights[VectorLayout.FIRST + row]
                        / largest(rows, row, column -> spread[column] / sizes[column]));
        return new BackwardError(rows, terms, floors);
    }

    /** Sums the sizes of each local column's entries over all ranks, each times a factor for its row. */
    private static double[] columnSums(Rank rank, InputMatrix rows, IntToDoubleFunction factors) {
        double[] sums = new double[rows.localColumns()];
        for (int row = 0; row < rows.rows(); row++) {
            double factor = factors.applyAsDouble(row);
            for (int entry = rows.rowStart(row); entry < rows.rowStart(row + 1); entry++) {
                if (rows.value(entry) != 0) {
                    sums[rows.halo().localIndex(rows.column(entry))] += factor * Math.abs(rows.value(entry));
                }
            }
        }
        rows.halo().addToOwners(rank, sums, 1);
        rows.halo().fillGhosts(rank, sums);
        return sums;
    }

    /** Returns the largest of 1 and some values of a row's local columns. */
    private static double largest(InputMatrix rows, int row, IntToDoubleFunction values) {
        double largest = 1;
        for (int entry = rows.rowStart(row); entry < rows.rowStart(row + 1); entry++) {
            double value = rows.value(entry) == 0
                    ? 1
                    : values.applyAsDouble(rows.halo().localIndex(rows.column(entry)));
            largest = value > largest ? value : largest;
        }
        return largest;
    }

    /**
     * {@return the root mean square of all rows' shares} All ranks ask together.
     *
     * @param x has its ghosts filled, as computing its residual r leaves them
     * @param normOfX over all ranks
     * @param scratch a vector that it overwrites
     */
    public double of(Rank rank, double[] b, double[] x, double normOfX, double[] r, double[] scratch) {
        terms.accept(x, scratch);
        double usual = normOfX / Math.sqrt(rows.size());
        double[] sum = new double[1];
        for (int row = 0; row < rows.rows(); row++) {
            int i = VectorLayout.FIRST + row;
            double share = r[i] == 0 ? 0 : r[i] / (scratch[i] + Math.abs(b[i]) + usual * floors[row]);
            sum[0] += share * share;
        }
        rank.worked(
                Phase.SPMV,
                (double) rows.entries() * (Integer.BYTES + Double.BYTES) + 4.0 * Double.BYTES * rows.rows(),
                0);
        rank.sum(sum, sum, 1);
        return Double.isNaN(sum[0]) ? Double.POSITIVE_INFINITY : Math.sqrt(sum[0] / rows.size());
    }
}
