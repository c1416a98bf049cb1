package org.pipekrylov.internal.operator;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Layout.SLICE;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * {@link DiagonalSlices} that all have the same few diagonals, on the Vector API. The offsets stay in registers and the
 * loop over diagonals is written out, since setting up so short a loop costs more than running it.
 */
final class SimdStencil extends DiagonalSlices {
    private static final int NARROWEST = 3;
    private static final int WIDEST = 9;

    private SimdStencil(DiagonalSlices twin) {
        super(twin);
    }

    static boolean suits(int width) {
        return width >= NARROWEST && width <= WIDEST;
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static DiagonalSlices twinOf(DiagonalSlices scalar) {
        return new SimdStencil(scalar);
    }

    @Override
    public void apply(double[] x, double[] y, int fromUnit, int toUnit) {
        double[] values = this.values;
        int width = offsets[patterns[0]];
        int d0 = offset(0);
        int d1 = offset(1);
        int d2 = offset(2);
        int d3 = offset(3);
        int d4 = offset(4);
        int d5 = offset(5);
        int d6 = offset(6);
        int d7 = offset(7);
        int d8 = offset(8);
        for (int slice = fromUnit; slice < toUnit; slice++) {
            for (int lane = 0; lane < SLICE; lane += LANES) {
                int i = rows[slice] + lane;
                int v = blocks[slice] + lane;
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

    private int offset(int diagonal) {
        int pattern = patterns[0];
        return offsets[pattern + Math.min(diagonal + 1, offsets[pattern])];
    }
}
