package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * Tells the two reasons apart for which a matrix of diffusion is unsymmetric: rows in different units, and convection.
 */
final class Asymmetry {
    /** Rows are divided by their diagonal if that leaves at most this share of the imbalance. */
    private static final double BETTER = 0.5;
    /** A mean imbalance below this is rounding. */
    private static final double ROUNDING = 1e-9;

    private static final int SAMPLES = 1000;
    /**
     * A row is convective if it differs from its column by this share of their sum: a cell Peclet number of about 1.
     */
    private static final double SKEW = 0.25;
    /** And a level if this share of its rows are. */
    private static final double SHARE = 0.02;

    private static final int LONGEST_SAMPLED = 200;

    private Asymmetry() {}

    /**
     * {@return whether the matrix is much nearer to symmetric once each row is divided by its diagonal entry} That is
     * judged by how far the sum of each column is from that of its row. All ranks ask together.
     */
    static boolean hasScaledRows(Rank rank, DistributedMatrix level, double[] diagonal) {
        CompressedRows a = level.localRows();
        // For each column, its sum less that of its row: as they are, and divided.
        double[] excess = new double[2 * level.localColumns()];
        for (int row = 0; row < a.rows(); row++) {
            addRow(a, row, 1 / diagonal[row], excess);
        }
        level.halo().addToOwners(rank, excess, 2);
        double plain = 0;
        double divided = 0;
        for (int row = 0; row < a.rows(); row++) {
            plain += atMostOne(excess[2 * row] / diagonal[row]);
            divided += atMostOne(excess[2 * row + 1]);
        }
        double[] totals = rank.totals(plain, divided);
        return totals[0] > ROUNDING * level.size() && totals[1] < BETTER * totals[0];
    }

    /** {@return whether convection dominates in some part of a level} All ranks ask together. */
    static boolean isConvective(Rank rank, DistributedMatrix level) {
        CompressedRows a = level.localRows();
        int stride = Math.max(1, level.size() / SAMPLES) | 1;
        int sampled = 0;
        int convective = 0;
        for (int row = 0; row < a.rows(); row += stride) {
            sampled++;
            convective += isConvective(a, row) ? 1 : 0;
        }
        double[] totals = rank.totals(convective, sampled);
        return totals[0] > SHARE * totals[1];
    }

    private static boolean isConvective(CompressedRows a, int row) {
        double difference = 0;
        double sum = 0;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            int other = a.column[entry];
            if (other != row && other < a.rows() && a.length(other) <= LONGEST_SAMPLED) {
                double mirror = 0;
                for (int k = a.start[other]; k < a.start[other + 1]; k++) {
                    mirror = a.column[k] == row ? a.value[k] : mirror;
                }
                difference += Math.abs(a.value[entry] - mirror);
                sum += Math.abs(a.value[entry]) + Math.abs(mirror);
            }
        }
        return difference > SKEW * sum;
    }

    private static void addRow(CompressedRows a, int row, double reciprocal, double[] excess) {
        double sum = 0;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            sum += a.value[entry];
            excess[2 * a.column[entry]] += a.value[entry];
            excess[2 * a.column[entry] + 1] += reciprocal * a.value[entry];
        }
        excess[2 * row] -= sum;
        excess[2 * row + 1] -= reciprocal * sum;
    }

    private static double atMostOne(double value) {
        return Math.abs(value) < 1 ? Math.abs(value) : 1;
    }
}
