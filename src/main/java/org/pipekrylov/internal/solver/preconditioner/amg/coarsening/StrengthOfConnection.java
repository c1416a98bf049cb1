package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;

/** Which entries of a level's matrix connect two unknowns so strongly that smooth errors are alike in both. */
public final class StrengthOfConnection {
    /** A row whose other entries add up to less than this share of its diagonal is left to the smoother. */
    private static final double DOMINATED = 0.2;

    /**
     * Where all of a row's entries are small, as in a wide stencil, those above this share of its largest are strong.
     */
    private static final double NEARLY_LARGEST = 0.5;

    final boolean[] strong;
    public final double[] diagonal;

    /** A bound on the eigenvalues of these rows, divided by their diagonal (Gershgorin). */
    public double bound;

    /** The strong entries in other ranks' columns. */
    long crossing;

    private final CompressedRows a;
    private final HaloPlan haloPlan;

    /** One over the root of each diagonal entry's size, those of the ghosts included. */
    private final double[] scales;

    public StrengthOfConnection(DistributedMatrix level) {
        a = level.localRows();
        haloPlan = level.halo();
        strong = new boolean[a.entries()];
        diagonal = new double[a.rows()];
        scales = new double[level.localColumns()];
        for (int row = 0; row < a.rows(); row++) {
            survey(row);
        }
    }

    /**
     * An entry is strong from some share of the geometric mean of its two diagonal entries. All ranks call it together.
     */
    public void findStrongConnections(Rank rank, double threshold) {
        haloPlan.fillGhosts(rank, scales);
        for (int row = 0; row < a.rows(); row++) {
            classify(row, threshold);
        }
    }

    /** A dominated row gets a scale of 0, so that nothing is strongly connected to it. */
    private void survey(int row) {
        double all = 0;
        double own = 0;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            all += Math.abs(a.value[entry]);
            own = a.column[entry] == row ? a.value[entry] : own;
        }
        diagonal[row] = own;
        double size = Math.abs(own);
        if (size > 0) {
            bound = all > bound * size ? all / size : bound;
            scales[row] = all - size < DOMINATED * size ? 0 : 1 / Math.sqrt(size);
        }
    }

    private void classify(int row, double threshold) {
        double largest = mark(row, threshold);
        if (NEARLY_LARGEST * largest < threshold) {
            mark(row, NEARLY_LARGEST * largest);
        }
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            crossing += a.column[entry] >= diagonal.length && strong[entry] ? 1 : 0;
        }
    }

    /** Marks the connections above some strength, and returns the strongest. */
    private double mark(int row, double least) {
        double largest = 0;
        double scale = scales[row];
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            double strength = a.column[entry] == row ? 0 : Math.abs(a.value[entry]) * scale * scales[a.column[entry]];
            largest = strength > largest ? strength : largest;
            strong[entry] = strength > least;
        }
        return largest;
    }
}
