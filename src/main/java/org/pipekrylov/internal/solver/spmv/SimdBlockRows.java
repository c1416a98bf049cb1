package org.pipekrylov.internal.solver.spmv;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.solver.kernel.Simd.NARROW;
import static org.pipekrylov.internal.solver.kernel.Simd.NARROW_EXACT;
import static org.pipekrylov.internal.solver.kernel.Simd.NARROW_LANES;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;
import static org.pipekrylov.internal.solver.spmv.BlockRows.BLOCK;
import static org.pipekrylov.internal.solver.spmv.BlockRows.FIELDS;
import static org.pipekrylov.internal.solver.spmv.BlockRows.SIDE;
import static org.pipekrylov.internal.solver.spmv.BlockRows.START;
import static org.pipekrylov.internal.solver.spmv.BlockRows.VALUES;

import jdk.incubator.vector.DoubleVector;

/**
 * {@link BlockRows} on the Vector API. A load takes a row of a block, and its further lanes are ignored. Columns would
 * need a broadcast of each factor, which measured four times as slow.
 */
final class SimdBlockRows implements BlockRows.Kernel {
    private SimdBlockRows() {}

    /** Returns the interface, so that callers load without the Vector API. */
    static BlockRows.Kernel create() {
        return new SimdBlockRows();
    }

    @Override
    public void apply(BlockRows rows, double[] x, double[] y, int fromUnit, int toUnit) {
        int[] columns = rows.columns;
        double[] values = rows.values;
        for (int group = FIELDS * fromUnit; group < FIELDS * toUnit; group += FIELDS) {
            int end = rows.groups[group + FIELDS + START];
            for (int lane = 0; lane < SIDE; lane += NARROW_LANES) {
                int v = rows.groups[group + VALUES] + lane;
                DoubleVector sum0 = DoubleVector.zero(NARROW);
                DoubleVector sum1 = sum0;
                DoubleVector sum2 = sum0;
                for (int block = rows.groups[group + START]; block != end; v += BLOCK) {
                    DoubleVector factors = fromArray(NARROW, x, columns[block++] + lane);
                    sum0 = fromArray(NARROW, values, v).mul(factors).add(sum0);
                    sum1 = fromArray(NARROW, values, v + SIDE).mul(factors).add(sum1);
                    sum2 = fromArray(NARROW, values, v + 2 * SIDE).mul(factors).add(sum2);
                }
                NARROW_EXACT.cast(sum0).intoArray(rows.sums, lane);
                NARROW_EXACT.cast(sum1).intoArray(rows.sums, SLICE + lane);
                NARROW_EXACT.cast(sum2).intoArray(rows.sums, 2 * SLICE + lane);
            }
            rows.store(group, y);
        }
    }
}
