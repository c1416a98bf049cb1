package org.pipekrylov.internal.solver.preconditioner.lu;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.List;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.ordering.Transversal;

/** The solves with the L and U of a scaled and matched matrix that one rank has. */
final class Factors implements RankPreconditioner {
    /**
     * The columns of L and the rows of U that one node has made. Each starts at its pivot, where it holds the
     * reciprocal of the diagonal entry, and runs to the end of the front.
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Front(int pivots, int[] rows, int[] columns, double[] lower, double[] upper) {}

    private final Rank rank;
    private final Front[] fronts;
    private final Transversal transversal;
    private final double bytes;

    /** The vector after the first triangle, and after the second. */
    private final double[] half;

    private final double[] whole;

    Factors(Rank rank, List<Front> fronts, Transversal transversal, double entries) {
        this.rank = rank;
        this.fronts = fronts.toArray(Front[]::new);
        this.transversal = transversal;
        half = new double[transversal.columnOf().length];
        whole = new double[half.length];
        bytes = Double.BYTES * (entries + 8.0 * half.length);
    }

    @Override
    public void apply(double[] in, double[] out) {
        int[] columnOf = transversal.columnOf();
        for (int row = 0; row < half.length; row++) {
            half[row] = transversal.rowScales()[row] * in[FIRST + row];
        }
        solve(false);
        for (int row = 0; row < half.length; row++) {
            out[FIRST + columnOf[row]] = transversal.columnScales()[columnOf[row]] * whole[row];
        }
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        int[] columnOf = transversal.columnOf();
        for (int row = 0; row < half.length; row++) {
            half[row] = transversal.columnScales()[columnOf[row]] * in[FIRST + columnOf[row]];
        }
        solve(true);
        for (int row = 0; row < half.length; row++) {
            out[FIRST + row] = transversal.rowScales()[row] * whole[row];
        }
    }

    private void solve(boolean transposed) {
        for (Front front : fronts) {
            forward(front.pivots, transposed ? front.columns : front.rows, transposed ? front.upper : front.lower);
        }
        for (int node = fronts.length - 1; node >= 0; node--) {
            Front front = fronts[node];
            if (transposed) {
                backward(front.pivots, front.columns, front.rows, front.lower);
            } else {
                backward(front.pivots, front.rows, front.columns, front.upper);
            }
        }
        rank.worked(Phase.PRECONDITIONER, WorkKind.STREAMED_SOLVES, bytes, bytes, 0);
    }

    private void forward(int pivots, int[] indices, double[] values) {
        double[] y = half;
        for (int k = 0, place = 0; k < pivots; k++) {
            double known = y[indices[k]] *= values[place++];
            for (int i = k + 1; i < indices.length; i++) {
                y[indices[i]] -= values[place++] * known;
            }
        }
    }

    /** Two sums grow side by side, since each addition waits for the one before. */
    private void backward(int pivots, int[] from, int[] to, double[] values) {
        double[] x = whole;
        for (int k = pivots - 1, place = values.length; k >= 0; k--) {
            double even = 0;
            double odd = 0;
            int i = to.length - 1;
            for (; i - 1 > k; i -= 2, place -= 2) {
                even += values[place - 1] * x[to[i]];
                odd += values[place - 2] * x[to[i - 1]];
            }
            even += i > k ? values[--place] * x[to[i]] : 0;
            x[to[k]] = (half[from[k]] - (even + odd)) * values[--place];
        }
    }
}
