package org.pipekrylov.internal.solver.matrix;

import org.pipekrylov.internal.common.ArrayPool;

/** The sizes, sums and signs of the entries in a rank's rows, found in one pass. */
public final class RowStatistics {
    /** A diagonal entry of at most this share of its row's sizes is next to nothing. */
    private static final double WEAK = 1e-8;

    private final InputMatrix rows;

    /** A vector of each row's largest entry, until {@link #weights} has used it. */
    private final double[] sizes;

    private double largest;
    private double smallest = Double.MAX_VALUE;
    private double smallestRow = Double.MAX_VALUE;
    private double relativeRowSum;
    private int rowOfLargestSum;
    private boolean positive;
    private boolean negative;
    private boolean smallDiagonal;
    private boolean weaklyCoupled;
    private int weakDiagonals;
    private int zeroDiagonals;
    private double highestDiagonal = Double.NEGATIVE_INFINITY;
    private double lowestDiagonal = Double.POSITIVE_INFINITY;

    public RowStatistics(InputMatrix rows) {
        this.rows = rows;
        sizes = ArrayPool.doubles(VectorLayout.FIRST + rows.rows());
        for (int row = 0; row < rows.rows(); row++) {
            survey(row);
        }
    }

    /** {@return the power of two by which all blocks are divided, given the extremes of their nonzero entries} */
    public static int exponent(double largest, double smallest) {
        int highest = Math.max(Double.MIN_EXPONENT, Math.getExponent(largest));
        // The product with the largest entry must stay finite too.
        return largest == 0
                ? 0
                : Math.max(
                        Math.min(highest, Math.getExponent(smallest) - Scale.LOWEST_EXPONENT),
                        highest + Scale.LOWEST_EXPONENT);
    }

    /** {@return the least size of an entry that is not zero} */
    public double smallestEntry() {
        return smallest;
    }

    public double largestEntry() {
        return largest;
    }

    /** {@return the least size of a row that is not empty} A row's size is that of its largest entry. */
    public double smallestRow() {
        return smallestRow;
    }

    /** {@return the largest sum of a row, as a share of its largest entry} */
    public double relativeRowSum() {
        return relativeRowSum;
    }

    /** {@return the user's number of the row with that sum} */
    public int rowOfLargestSum() {
        return rows.userIndex(rowOfLargestSum);
    }

    public boolean hasPositiveDiagonal() {
        return positive;
    }

    /**
     * {@return whether a row is little more than its diagonal entry, so that {@link RowCoupling} may lower its weight}
     */
    public boolean hasWeakCoupling() {
        return weaklyCoupled;
    }

    /** {@return whether a diagonal entry is small in its row, so that the {@link BackwardError} may be needed} */
    public boolean hasSmallDiagonal() {
        return smallDiagonal;
    }

    public boolean hasZeroDiagonal() {
        return zeroDiagonals > 0;
    }

    public int zeroDiagonals() {
        return zeroDiagonals;
    }

    /** {@return how many diagonal entries are zero, or next to nothing beside their rows} */
    public int weakDiagonals() {
        return weakDiagonals;
    }

    /** {@return the highest diagonal entry, where a weak one counts as zero} */
    public double highestDiagonal() {
        return highestDiagonal;
    }

    /** {@return likewise the lowest} */
    public double lowestDiagonal() {
        return lowestDiagonal;
    }

    public boolean hasNegativeDiagonal() {
        return negative;
    }

    /** {@return a vector of one over each scaled row's size} An empty row takes a given size. Call it once. */
    public double[] weights(Scale scale, double ofEmptyRow) {
        double factor = Math.abs(scale.factor());
        for (int i = VectorLayout.FIRST; i < sizes.length; i++) {
            sizes[i] = 1 / Math.max(Double.MIN_NORMAL, (sizes[i] > 0 ? sizes[i] : ofEmptyRow) * factor);
        }
        return sizes;
    }

    private void survey(int row) {
        int[] columns = rows.columns();
        double[] values = rows.unscaled();
        double scale = rows.scale();
        int own = rows.first() + row;
        double least = smallest;
        double size = 0;
        double sum = 0;
        double absolute = 0;
        double diagonal = 0;
        for (int entry = rows.rowStart(row), last = rows.rowStart(row + 1); entry < last; entry++) {
            double value = values[entry] * scale;
            double magnitude = Math.abs(value);
            size = magnitude > size ? magnitude : size;
            sum += value;
            absolute += magnitude;
            diagonal = columns[entry] == own ? value : diagonal;
            if (magnitude < least && value != 0) {
                least = magnitude;
            }
        }
        smallest = least;
        sizes[VectorLayout.FIRST + row] = size;
        largest = size > largest ? size : largest;
        smallestRow = size > 0 && size < smallestRow ? size : smallestRow;
        positive |= diagonal > 0;
        negative |= diagonal < 0;
        weaklyCoupled |= absolute - Math.abs(diagonal) < RowCoupling.WEAK * size;
        zeroDiagonals += diagonal == 0 ? 1 : 0;
        double strong =
                Math.abs(diagonal) <= WEAK * (absolute < Double.MAX_VALUE ? absolute : Double.MAX_VALUE) ? 0 : diagonal;
        weakDiagonals += strong == 0 ? 1 : 0;
        highestDiagonal = strong > highestDiagonal ? strong : highestDiagonal;
        lowestDiagonal = strong < lowestDiagonal ? strong : lowestDiagonal;
        smallDiagonal |= Math.abs(diagonal) <= BackwardError.SMALL_COLUMN * size;
        if (Math.abs(sum) > relativeRowSum * size) {
            relativeRowSum = Math.abs(sum) / size;
            rowOfLargestSum = row;
        }
    }
}
