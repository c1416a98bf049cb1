package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.List;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/**
 * The vectors that the next level must be able to represent, on a rank's rows, and the nodes that those rows form.
 *
 * @param nodeStarts the first row of each node, and then the number of rows
 * @param values for each row, its entries of all the vectors
 */
@SuppressWarnings("ArrayRecordComponent")
public record NearNullSpace(int[] nodeStarts, int vectors, double[] values) {
    int nodes() {
        return nodeStarts.length - 1;
    }

    int rows() {
        return nodeStarts[nodes()];
    }

    /** {@return these and some more, which are laid out as a rank's vectors are} */
    public NearNullSpace with(List<double[]> more) {
        int all = vectors + more.size();
        double[] joined = ArrayPool.doubles(all * rows());
        for (int row = 0; row < rows(); row++) {
            System.arraycopy(values, vectors * row, joined, all * row, vectors);
            for (int k = 0; k < more.size(); k++) {
                joined[all * row + vectors + k] = more.get(k)[VectorLayout.FIRST + row];
            }
        }
        return new NearNullSpace(nodeStarts, all, joined);
    }
}
