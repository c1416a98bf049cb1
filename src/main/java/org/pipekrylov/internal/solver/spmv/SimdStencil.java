package org.pipekrylov.internal.solver.spmv;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.solver.kernel.Simd.EXACT;
import static org.pipekrylov.internal.solver.kernel.Simd.LANES;
import static org.pipekrylov.internal.solver.kernel.Simd.SPECIES;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import jdk.incubator.vector.DoubleVector;

/**
 * {@link DiagonalSlices} that all have the same few diagonals, on the Vector API. The offsets stay in registers and the
 * loop over diagonals is written out, since setting up so short a loop costs more than running it.
 */
final class SimdStencil implements DiagonalSlices.Kernel {

    private SimdStencil() {}

    /** Returns the interface, so that callers load without the Vector API. */
    static DiagonalSlices.Kernel create() {
        return new SimdStencil();
    }

    @Override
    public void apply(DiagonalSlices slices, double[] x, double[] y, int fromUnit, int toUnit) {
        double[] values = slices.values;
        int width = slices.offsets[slices.patterns[0]];
        int d0 = offset(slices, 0);
        int d1 = offset(slices, 1);
        int d2 = offset(slices, 2);
        int d3 = offset(slices, 3);
        int d4 = offset(slices, 4);
        int d5 = offset(slices, 5);
        int d6 = offset(slices, 6);
        int d7 = offset(slices, 7);
        int d8 = offset(slices, 8);
        for (int slice = fromUnit; slice < toUnit; slice++) {
            for (int lane = 0; lane < SLICE; lane += LANES) {
                // Held in locals, these two arrays cost a tenth on JDK 25.
                int i = slices.rows[slice] + lane;
                int v = slices.blocks[slice] + lane;
                DoubleVector sum = fromArray(SPECIES, values, v).mul(fromArray(SPECIES, x, i + d0));
                sum = fromArray(SPECIES, values, v + SLICE)
                        .mul(fromArray(SPECIES, x, i + d1))
                        .add(sum);
                sum = fromArray(SPECIES, values, v + 2 * SLICE)
                        .mul(fromArray(SPECIES, x, i + d2))
                        .add(sum);
                if (width > 3) {
                    sum = fromArray(SPECIES, values, v + 3 * SLICE)
                            .mul(fromArray(SPECIES, x, i + d3))
                            .add(sum);
                }
                if (width > 4) {
                    sum = fromArray(SPECIES, values, v + 4 * SLICE)
                            .mul(fromArray(SPECIES, x, i + d4))
                            .add(sum);
                }
                if (width > 5) {
                    sum = fromArray(SPECIES, values, v + 5 * SLICE)
                            .mul(fromArray(SPECIES, x, i + d5))
                            .add(sum);
                }
                if (width > 6) {
                    sum = fromArray(SPECIES, values, v + 6 * SLICE)
                            .mul(fromArray(SPECIES, x, i + d6))
                            .add(sum);
                }
                if (width > 7) {
                    sum = fromArray(SPECIES, values, v + 7 * SLICE)
                            .mul(fromArray(SPECIES, x, i + d7))
                            .add(sum);
                }
                if (width > 8) {
                    sum = fromArray(SPECIES, values, v + 8 * SLICE)
                            .mul(fromArray(SPECIES, x, i + d8))
                            .add(sum);
                }
                EXACT.cast(sum).intoArray(y, i);
            }
        }
    }

    private static int offset(DiagonalSlices slices, int diagonal) {
        int pattern = slices.patterns[0];
        return slices.offsets[pattern + Math.min(diagonal + 1, slices.offsets[pattern])];
    }
}
