package org.pipekrylov.internal.solver.spmv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

class LongRowsTest {
    /** Three rows of four columns, of which the middle row is empty, and so is the second column. */
    private static CompressedRows rows() {
        CompressedRows rows = new CompressedRows(3, 5);
        rows.add(3, 2);
        rows.add(0, 1);
        rows.add(2, -1);
        rows.endRow();
        rows.endRow();
        rows.add(2, 4);
        rows.add(3, 5);
        rows.endRow();
        return rows;
    }

    private static double[] vector(double... entries) {
        double[] vector = new double[FIRST + entries.length];
        Arrays.fill(vector, 0, FIRST, Double.NaN);
        System.arraycopy(entries, 0, vector, FIRST, entries.length);
        return vector;
    }

    private static double[] inTwoCalls(SparseKernel kernel, double[] x, double[] y) {
        kernel.apply(x, y, 0, 1);
        kernel.apply(x, y, 1, kernel.units());
        return y;
    }

    @Test
    void theProductReplacesItsOutput() {
        assertThat(inTwoCalls(LongRows.product(rows(), 4), vector(1, 10, 100, 1000), vector(7, 7, 7)))
                .containsExactly(vector(1901, 0, 5400));
    }

    @Test
    void theTransposedProductAddsToItsOutput() {
        assertThat(inTwoCalls(LongRows.addingTransposedProduct(rows(), 4), vector(1, 10, 100), vector(7, 7, 7, 7)))
                .containsExactly(vector(8, 7, 406, 509));
    }
}
