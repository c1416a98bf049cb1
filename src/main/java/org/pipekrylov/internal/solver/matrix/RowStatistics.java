package org.pipekrylov.internal.solver.matrix;

import java.util.List;
import org.pipekrylov.internal.fabric.Processes;

/** The sizes, sums and signs of the entries in a rank's rows, found in one pass. */
public final class RowStatistics {
    /** Scaling never takes the smallest entry further down than this power of two, lest it underflow. */
    private static final int LOWEST_EXPONENT = -900;

    private final InputMatrix rows;

    /** A vector of each row's largest entry, until {@link #weights} has used it. */
    private final double[] sizes;

    private double largest;
    private double smallest = Double.MAX_VALUE;
    private double relativeRowSum;
    private int rowOfLargestSum;
    private boolean positive;
    private boolean negative;

    public RowStatistics(InputMatrix rows) {
        this.rows = rows;
        sizes = new double[VectorLayout.FIRST + rows.rows()];
        for (int row = 0; row < rows.rows(); row++) {
            survey(row);
        }
    }

    /** {@return the power of two by which all blocks are divided, given the statistics of this process's ranks} */
    public static int exponent(Processes processes, List<RowStatistics> ranks) {
        double[] range = processes.maxima(
                ranks.stream().mapToDouble(rank -> rank.largest).max().orElseThrow(),
                ranks.stream().mapToDouble(rank -> -rank.smallest).max().orElseThrow());
        int highest = Math.max(Double.MIN_EXPONENT, Math.getExponent(range[0]));
        // The product with the largest entry must stay finite too.
        return range[0] == 0
                ? 0
                : Math.max(Math.min(highest, Math.getExponent(range[1]) - LOWEST_EXPONENT), highest + LOWEST_EXPONENT);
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

    public boolean hasNegativeDiagonal() {
        return negative;
    }

    /** {@return a vector of one over each scaled row's largest entry, or 1 for an empty row} Call it once. */
    public double[] weights(Scale scale) {
        double factor = Math.abs(scale.factor());
        for (int i = VectorLayout.FIRST; i < sizes.length; i++) {
            sizes[i] = sizes[i] * factor > Double.MIN_NORMAL ? 1 / (sizes[i] * factor) : 1;
        }
        return sizes;
    }

    private void survey(int row) {
        int first = rows.first();

        double size = 0;
        double sum = 0;
        double diagonal = 0;
        for (int entry = rows.rowStart(row), last = rows.rowStart(row + 1); entry < last; entry++) {
            double value = rows.value(entry);

            size = Math.abs(value) > size ? Math.abs(value) : size;
            sum += value;
            diagonal = rows.column(entry) == first + row ? value : diagonal;
            if (Math.abs(value) < smallest && value != 0) {
                smallest = Math.abs(value);
            }
        }
        sizes[VectorLayout.FIRST + row] = size;
        largest = size > largest ? size : largest;
        positive |= diagonal > 0;
        negative |= diagonal < 0;
        if (Math.abs(sum) > relativeRowSum * size) {
            relativeRowSum = Math.abs(sum) / size;
            rowOfLargestSum = row;
        }
    }
}
