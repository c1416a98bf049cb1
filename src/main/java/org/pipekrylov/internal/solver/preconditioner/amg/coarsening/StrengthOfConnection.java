package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * Which entries of a matrix connect two unknowns so strongly that smooth errors are alike in both. All ranks find
 * theirs together.
 */
final class StrengthOfConnection {
    /**
     * Where all of a row's entries are small, as in a wide stencil, those above this share of its largest are strong.
     */
    private static final double NEARLY_LARGEST = 0.5;
    /** A row is dense from so many entries, if that is also so many times the mean. */
    private static final int DENSE = 100;

    private static final double DENSE_OVER_MEAN = 10;

    final boolean[] strong;
    /** The strong entries, and those of them in other ranks' columns. */
    long count;

    long crossing;

    private final CompressedRows a;
    private final double[] diagonal;
    private final double longest;
    /** One over the root of each diagonal entry's size, ghosts included. It is 0 if isolated, and -1 if dense. */
    private final double[] scales;

    /**
     * An entry is strong from a threshold times the geometric mean of its two diagonal entries, and from a share of the
     * strongest in its row.
     */
    StrengthOfConnection(Rank rank, DistributedMatrix level, Diagonal survey, double threshold, double ofStrongest) {
        a = level.localRows();
        diagonal = survey.values;
        strong = ArrayPool.booleans(ArrayPool.capacity(a.entries()));
        longest = Math.max(DENSE, DENSE_OVER_MEAN * (double) rank.total(a.entries()) / level.size());
        scales = ArrayPool.doubles(level.localColumns());
        for (int row = 0; row < a.rows(); row++) {
            scales[row] =
                    survey.isolates(row) ? 0 : a.length(row) > longest ? -1 : 1 / Math.sqrt(Math.abs(diagonal[row]));
        }
        level.halo().fillGhosts(rank, scales);
        double[] strengths = new double[(int) Math.min(longest, level.localColumns())];
        for (int row = 0; row < a.rows(); row++) {
            if (scales[row] > 0) {
                classify(row, strengths, threshold, ofStrongest);
            }
        }
    }

    /**
     * {@return whether a row has so many entries that its neighbourhood is no aggregate} It starts one alone, and is
     * not smoothed, since that would tie every aggregate to every other.
     */
    boolean dense(int row) {
        return scales[row] < 0;
    }

    /**
     * Stretched elements give entries with the diagonal's sign across the direction of diffusion. Those are weak, and
     * so are the entries no larger that they cancel.
     */
    private void classify(int row, double[] strengths, double threshold, double ofStrongest) {
        int from = a.start[row];
        int length = a.length(row);
        double scale = scales[row];
        double signed = -Math.copySign(scale, diagonal[row]);
        int[] columns = a.column;
        double[] values = a.value;
        double opposing = 0;
        double alike = 0;
        for (int k = 0; k < length; k++) {
            int column = columns[from + k];
            double other = scales[column];
            double strength = column == row ? 0 : values[from + k] * signed * (other < 0 ? scale : other);
            strengths[k] = strength;
            opposing = strength > opposing ? strength : opposing;
            alike = -strength > alike ? -strength : alike;
        }
        boolean diffusive = opposing > alike;
        double strongest = diffusive ? opposing : alike;
        double floor = diffusive && alike > threshold ? alike : threshold;
        double least = floor > NEARLY_LARGEST * strongest ? NEARLY_LARGEST * strongest : floor;
        least = least < ofStrongest * strongest ? ofStrongest * strongest : least;
        int found = 0;
        for (int k = 0; k < length; k++) {
            if ((diffusive ? strengths[k] : Math.abs(strengths[k])) > least) {
                strong[from + k] = true;
                found++;
                if (columns[from + k] >= diagonal.length) {
                    crossing++;
                }
            }
        }
        count += found;
    }
}
