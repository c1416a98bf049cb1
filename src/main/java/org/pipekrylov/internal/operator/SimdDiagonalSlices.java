package org.pipekrylov.internal.operator;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Layout.SLICE;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** {@link DiagonalSlices} on the Vector API. */
final class SimdDiagonalSlices extends DiagonalSlices {
    private SimdDiagonalSlices(DiagonalSlices twin) {
        super(twin);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static DiagonalSlices twinOf(DiagonalSlices scalar) {
        return new SimdDiagonalSlices(scalar);
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        int[] offsets = this.offsets;
        double[] values = this.values;
        for (int slice = fromUnit; slice < toUnit; slice++) {
            int pattern = patterns[slice];
            int last = pattern + offsets[pattern];
            for (int lane = 0; lane < SLICE; lane += LANES) {
                int row = rows[slice] + lane;
                int value = blocks[slice] + lane;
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
