package org.pipekrylov.internal.solver.auto;

import org.agrona.collections.Hashing;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.RowStatistics;

/**
 * What a quick look at a matrix says about how to precondition it. The rows are picked by their numbers in the user's
 * matrix, so it does not depend on who holds them.
 *
 * @param weak the rows with zero on the diagonal, or next to nothing beside their other entries
 * @param zeros those of them that have exactly zero
 * @param diffusive the share of the rows that look like diffusion: their other entries oppose the diagonal, and do not
 *     outweigh it
 * @param excess by what share the diagonal outweighs them in nearly all rows, which keeps an error from reaching far
 * @param spread the largest diagonal entry over the smallest, or infinity if their signs differ
 * @param radius about how many steps in the matrix's graph reach all rows
 */
record MatrixFeatures(
        int rows, long entries, long weak, long zeros, double diffusive, double excess, double spread, double radius) {
    /** Of a row's other entries, this share of their size must oppose the diagonal. */
    private static final double OPPOSING = 0.75;
    /** Where there are nodes, any entries of the other sign are likely to be those of a solid. */
    private static final double OPPOSING_IN_NODES = 0.97;
    /** They may outweigh it by this share. */
    private static final double DEFICIT = 0.01;
    /** Added to each row's excess, so that a harmonic mean of them exists. */
    private static final double LEAST_EXCESS = 1e-9;
    /** Diffusion is judged on about so many rows. */
    private static final int SAMPLES = 2000;

    /** All ranks call it together. */
    static MatrixFeatures of(Rank rank, InputMatrix a, RowStatistics statistics, int blockSize) {
        int mask = Integer.highestOneBit(Math.max(1, a.size() / SAMPLES)) - 1;
        int sampled = 0;
        int diffusive = 0;
        double slowness = 0;
        for (int row = 0; row < a.rows(); row++) {
            if ((Hashing.hash(a.userIndex(row)) & mask) == 0) {
                double excess = excess(a, row, a.diagonal(row), blockSize > 1 ? OPPOSING_IN_NODES : OPPOSING);
                sampled++;
                diffusive += excess >= -DEFICIT ? 1 : 0;
                slowness += 1 / (LEAST_EXCESS + Math.max(0, excess));
            }
        }
        double[] totals = rank.totals(
                a.entries(), statistics.weakDiagonals(), sampled, diffusive, slowness, statistics.zeroDiagonals());
        double[] range = rank.maxima(statistics.highestDiagonal(), -statistics.lowestDiagonal());
        double ratio = range[0] / -range[1];
        return new MatrixFeatures(
                a.size(),
                (long) totals[0],
                (long) totals[1],
                (long) totals[5],
                totals[3] / Math.max(1, totals[2]),
                totals[2] / Math.max(1, totals[4]),
                ratio > 0 ? Math.max(ratio, 1 / ratio) : Double.POSITIVE_INFINITY,
                GraphRadius.of(rank, a, blockSize));
    }

    /** Returns a row's sum over its diagonal, or -1 if it is not like diffusion at all. */
    private static double excess(InputMatrix a, int row, double diagonal, double least) {
        double opposing = 0;
        double all = 0;
        double sum = 0;
        for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
            sum += a.value(entry);
            all += Math.abs(a.value(entry));
            opposing += Math.signum(a.value(entry)) == -Math.signum(diagonal) ? Math.abs(a.value(entry)) : 0;
        }
        return diagonal != 0 && opposing >= least * (all - Math.abs(diagonal)) ? sum / diagonal : -1;
    }
}
