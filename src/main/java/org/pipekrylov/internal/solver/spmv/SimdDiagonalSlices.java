package org.pipekrylov.internal.solver.spmv;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.solver.kernel.Simd.EXACT;
import static org.pipekrylov.internal.solver.kernel.Simd.LANES;
import static org.pipekrylov.internal.solver.kernel.Simd.SPECIES;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import jdk.incubator.vector.DoubleVector;

/** {@link DiagonalSlices} on the Vector API. */
final class SimdDiagonalSlices implements DiagonalSlices.Kernel {
    private SimdDiagonalSlices() {}

    /** Returns the interface, so that callers load without the Vector API. */
    static DiagonalSlices.Kernel create() {
        return new SimdDiagonalSlices();
    }

    @Override
    public void apply(DiagonalSlices slices, double[] x, double[] y, int fromUnit, int toUnit) {
        int[] offsets = slices.offsets;

        double[] values = slices.values;
        for (int slice = fromUnit; slice < toUnit; slice++) {
            int pattern = slices.patterns[slice];
            int last = pattern + offsets[pattern];
            for (int lane = 0; lane < SLICE; lane += LANES) {
                int row = slices.rows[slice] + lane;
                int value = slices.blocks[slice] + lane;
                DoubleVector sum = DoubleVector.zero(SPECIES);
                for (int diagonal = pattern; diagonal != last; value += SLICE) {
                    int column = row + offsets[++diagonal];
                    sum = fromArray(SPECIES, values, value)
                            .mul(fromArray(SPECIES, x, column))
                            .add(sum);
                }
                EXACT.cast(sum).intoArray(y, row);
            }
        }
    }
}
