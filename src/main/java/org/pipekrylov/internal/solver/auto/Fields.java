package org.pipekrylov.internal.solver.auto;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.InputMatrix;

/**
 * Tells a system's <i>fields</i> apart, such as velocities and pressures, so that the large values of one do not hide
 * the error of another. Nobody names them. But their units differ, and with those the sizes of their diagonal entries.
 * So a field is a cluster of such sizes, with a wide gap to the next.
 */
final class Fields {
    /** Sizes are counted in bins of a factor of 8. Two empty ones make a gap. */
    private static final int BITS_PER_BIN = 3;

    private static final int GAP = 2;

    /** The scaled matrix's largest entry is near 1. Below this many bins of each sign, a diagonal counts as zero. */
    private static final int BINS = 64;

    /** A cluster with a smaller share of the rows joins the largest, unless it is that of multipliers, at zero. */
    private static final double LEAST_SHARE = 0.01;

    /** An unknown is unsettled if its correction exceeds this share of it. */
    private static final double UNSETTLED = 1e-3;

    /**
     * What a correction says of x.
     *
     * @param sizes for each field, the norm of x
     * @param errors likewise that of the correction
     * @param unsettled the share of the unknowns that are
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Measure(double[] sizes, double[] errors, double unsettled) {}

    private final Rank rank;
    private final int size;
    private final byte[] fieldOf;
    private final int count;

    /** All ranks make theirs together. */
    Fields(Rank rank, InputMatrix rows) {
        this.rank = rank;
        size = rows.size();
        double[] diagonal = rows.diagonal();
        fieldOf = new byte[diagonal.length];
        double[] own = new double[2 * BINS];
        for (int row = 0; row < diagonal.length; row++) {
            int bin = Math.max(0, -Math.getExponent(diagonal[row]) / BITS_PER_BIN);
            // The bins of the two signs meet at zero, which has a gap on either side.
            fieldOf[row] = (byte)
                    (bin >= BINS - GAP ? BINS : diagonal[row] > 0 ? bin : 2 * BINS - 1 - Math.min(bin, BINS - GAP - 2));
            own[fieldOf[row]]++;
        }
        int[] fieldOfBin = clusters(rank.totals(own));
        count = 1 + Arrays.stream(fieldOfBin).max().orElseThrow();
        for (int row = 0; row < fieldOf.length; row++) {
            fieldOf[row] = (byte) fieldOfBin[fieldOf[row]];
        }
    }

    /** Takes this rank's rows of both. All ranks measure together. */
    Measure measure(double[] x, double[] correction) {
        double[] largest = new double[count];
        for (int row = 0; row < x.length; row++) {
            double size = Math.abs(x[row]) + Math.abs(correction[row]);
            largest[fieldOf[row]] = size > largest[fieldOf[row]] ? size : largest[fieldOf[row]];
        }
        // In these units no square overflows.
        double[] units = rank.maxima(largest);
        double[] own = new double[2 * count + 1];
        for (int row = 0; row < x.length; row++) {
            int field = fieldOf[row];
            if (units[field] > 0) {
                double error = correction[row] / units[field];
                double value = x[row] / units[field] + error;
                own[field] += value * value;
                own[count + field] += error * error;
                own[2 * count] += Math.abs(error) > UNSETTLED * Math.abs(value) ? 1 : 0;
            }
        }
        double[] sums = rank.totals(own);
        double[] sizes = new double[count];
        double[] errors = new double[count];
        for (int field = 0; field < count; field++) {
            sizes[field] = units[field] * Math.sqrt(sums[field] / size);
            errors[field] = units[field] * Math.sqrt(sums[count + field] / size);
        }
        return new Measure(sizes, errors, sums[2 * count] / size);
    }

    /** Returns each bin's field. Field 0 is the largest cluster, with the small ones. */
    private int[] clusters(double[] rowsInBin) {
        int[] clusterOf = new int[rowsInBin.length];
        double[] rows = new double[rowsInBin.length];
        int largest = 0;
        for (int bin = 0, cluster = 0, empty = 0; bin < rowsInBin.length; bin++) {
            cluster += rowsInBin[bin] > 0 && empty >= GAP ? 1 : 0;
            empty = rowsInBin[bin] > 0 ? 0 : empty + 1;
            clusterOf[bin] = cluster;
            rows[cluster] += rowsInBin[bin];
            largest = rows[cluster] > rows[largest] ? cluster : largest;
        }
        int[] fieldOfCluster = new int[rows.length];
        for (int cluster = 0, fields = 0; cluster < rows.length; cluster++) {
            fieldOfCluster[cluster] = cluster != largest
                            && (rows[cluster] > LEAST_SHARE * size
                                    || (cluster == clusterOf[BINS] && rowsInBin[BINS] > 0))
                    ? ++fields
                    : 0;
        }
        return Arrays.stream(clusterOf).map(cluster -> fieldOfCluster[cluster]).toArray();
    }
}
