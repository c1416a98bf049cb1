package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Symmetriser;

/**
 * Tells the two reasons apart for which a matrix of diffusion is unsymmetric: rows in different units, and convection.
 */
final class Asymmetry {
    /** Rows are divided by their diagonal if that leaves at most this share of the imbalance. */
    private static final double BETTER = 0.5;
    /** They get other factors if those leave at most this share of that. */
    private static final double FAR_BETTER = 0.05;
    /** With no row's imbalance above this, multigrid does well as it is. */
    private static final double ABRUPT = 0.1;

    private static final int SAMPLES = 1000;
    /** A row is convective if it differs from its column by this share of their sum: a cell Peclet number near 1. */
    private static final double SKEW = 0.25;
    /** And a level if this share of its rows are. */
    private static final double SHARE = 0.02;

    private static final int LONGEST_SAMPLED = 200;

    /**
     * How far the sum of each column is from that of its row, as a share of the diagonal entry, and at most 1. Neither
     * a symmetric matrix has any, nor a flow that is free of sources, away from where it enters.
     *
     * @param abrupt the number of rows with much
     */
    private record Imbalance(double total, double abrupt) {}

    private Asymmetry() {}

    /**
     * {@return a factor for each row that brings the matrix much nearer to symmetric, if it needs one} All ranks ask
     * together. One over the diagonal entry serves where the coefficient is smooth, with or without convection. Where
     * it jumps, the factors must be those of a {@link Symmetriser}.
     */
    static double @Nullable [] rowFactors(Rank rank, DistributedMatrix level, double[] diagonal) {
        Imbalance best = imbalance(rank, level, diagonal, null);
        if (best.abrupt == 0) {
            return null;
        }
        double[] factors = null;
        double[] reciprocals = Arrays.stream(diagonal).map(entry -> 1 / entry).toArray();
        Imbalance divided = imbalance(rank, level, diagonal, reciprocals);
        if (divided.total < BETTER * best.total) {
            best = divided;
            factors = reciprocals;
        }
        double[] exact = best.abrupt == 0 ? null : Symmetriser.of(rank, level, diagonal);
        return exact != null && imbalance(rank, level, diagonal, exact).total < FAR_BETTER * best.total
                ? exact
                : factors;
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

    private static Imbalance imbalance(
            Rank rank, DistributedMatrix level, double[] diagonal, double @Nullable [] factors) {
        CompressedRows a = level.localRows();
        double[] excess = ArrayPool.doubles(level.localColumns());
        for (int row = 0; row < a.rows(); row++) {
            addRow(a, row, factors == null ? 1 : factors[row], excess);
        }
        level.halo().addToOwners(rank, excess, 1);
        double total = 0;
        int abrupt = 0;
        for (int row = 0; row < a.rows(); row++) {
            double share = Math.abs(excess[row] / diagonal[row] / (factors == null ? 1 : factors[row]));
            total += share < 1 ? share : 1;
            abrupt += share > ABRUPT ? 1 : 0;
        }
        double[] totals = rank.totals(total, abrupt);
        return new Imbalance(totals[0], totals[1]);
    }

    private static void addRow(CompressedRows a, int row, double factor, double[] excess) {
        double sum = 0;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            sum += a.value[entry];
            excess[a.column[entry]] += factor * a.value[entry];
        }
        excess[row] -= factor * sum;
    }
}
