package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/** A level's diagonal, and how it compares with the rest of each row. */
public final class Diagonal {
    /** A row whose other entries add up to less than this share of its diagonal is left to the smoother. */
    static final double DOMINATED = 0.2;

    public final double[] values;

    /** For each row, the sizes of all its entries over that of the diagonal one, or 0 if it has none. */
    private final float[] spreads;

    private double bound;
    private double sum;

    public Diagonal(CompressedRows a) {
        values = ArrayPool.doubles(a.rows());
        spreads = ArrayPool.floats(a.rows());
        for (int row = 0; row < a.rows(); row++) {
            survey(a, row);
        }
    }

    /** {@return a bound on the eigenvalues of these rows, divided by their diagonal (Gershgorin)} */
    public double bound() {
        return bound;
    }

    /** {@return the sum of each row's own such bound} */
    public double sumOfBounds() {
        return sum;
    }

    /** {@return the diagonal, raised in the rows where that makes a given bound hold} */
    public double[] raisedFor(double wanted) {
        if (bound <= wanted) {
            return values;
        }
        double[] raised = ArrayPool.doubles(values.length);
        Arrays.setAll(raised, row -> spreads[row] > wanted ? values[row] * spreads[row] / wanted : values[row]);
        return raised;
    }

    /** {@return whether the coarse level has nothing to do for a row} */
    boolean isolates(int row) {
        return spreads[row] < 1 + DOMINATED;
    }

    private void survey(CompressedRows a, int row) {
        double all = 0;
        double own = 0;
        for (int entry = a.start[row], end = a.start[row + 1]; entry < end; entry++) {
            all += Math.abs(a.value[entry]);
            own = a.column[entry] == row ? a.value[entry] : own;
        }
        double spread = own == 0 ? 0 : all / Math.abs(own);
        values[row] = own;
        spreads[row] = (float) spread;
        bound = spread > bound ? spread : bound;
        sum += spread;
    }
}
