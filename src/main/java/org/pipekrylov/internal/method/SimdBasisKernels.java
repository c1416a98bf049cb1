package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link BasisKernels} on the Vector API, statement for statement. The scalar kernels finish the last few rows. */
final class SimdBasisKernels extends BasisKernels {
    private final double[] lanes = new double[LANES];

    private SimdBasisKernels() {}

    /** Returns the supertype, so that callers load without the Vector API. */
    static BasisKernels create() {
        return new SimdBasisKernels();
    }

    @Override
    double dot(double[] x, double[] y, int from, int to) {
        DoubleVector sum = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            sum = fromArray(SPECIES, x, i).mul(fromArray(SPECIES, y, i)).add(sum);
        }
        EXACT.cast(sum).intoArray(lanes, 0);
        return Simd.sum(lanes) + super.dot(x, y, end, to);
    }

    @Override
    void dotFour(double[] x, double[][] basis, int first, double[] sums, int place, int from, int to) {
        double[] y0 = basis[first];
        double[] y1 = basis[first + 1];
        double[] y2 = basis[first + 2];
        double[] y3 = basis[first + 3];
        DoubleVector sum0 = broadcast(SPECIES, 0);
        DoubleVector sum1 = broadcast(SPECIES, 0);
        DoubleVector sum2 = broadcast(SPECIES, 0);
        DoubleVector sum3 = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector xi = fromArray(SPECIES, x, i);
            sum0 = xi.mul(fromArray(SPECIES, y0, i)).add(sum0);
            sum1 = xi.mul(fromArray(SPECIES, y1, i)).add(sum1);
            sum2 = xi.mul(fromArray(SPECIES, y2, i)).add(sum2);
            sum3 = xi.mul(fromArray(SPECIES, y3, i)).add(sum3);
        }
        EXACT.cast(sum0).intoArray(lanes, 0);
        sums[place] += Simd.sum(lanes);
        EXACT.cast(sum1).intoArray(lanes, 0);
        sums[place + 1] += Simd.sum(lanes);
        EXACT.cast(sum2).intoArray(lanes, 0);
        sums[place + 2] += Simd.sum(lanes);
        EXACT.cast(sum3).intoArray(lanes, 0);
        sums[place + 3] += Simd.sum(lanes);
        super.dotFour(x, basis, first, sums, place, end, to);
    }

    @Override
    void addOne(double[] out, double a, double[] x, double b, double[] y, int from, int to) {
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(broadcast(SPECIES, a)
                            .mul(fromArray(SPECIES, x, i))
                            .add(broadcast(SPECIES, b).mul(fromArray(SPECIES, y, i))))
                    .intoArray(out, i);
        }
        super.addOne(out, a, x, b, y, end, to);
    }

    @Override
    void addFour(
            double[] out,
            double a,
            double[] x,
            double[][] basis,
            int first,
            double[] weights,
            int place,
            int from,
            int to) {
        double[] y0 = basis[first];
        double[] y1 = basis[first + 1];
        double[] y2 = basis[first + 2];
        double[] y3 = basis[first + 3];
        DoubleVector scale = broadcast(SPECIES, a);
        DoubleVector b0 = broadcast(SPECIES, weights[place]);
        DoubleVector b1 = broadcast(SPECIES, weights[place + 1]);
        DoubleVector b2 = broadcast(SPECIES, weights[place + 2]);
        DoubleVector b3 = broadcast(SPECIES, weights[place + 3]);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(scale.mul(fromArray(SPECIES, x, i))
                            .add(b0.mul(fromArray(SPECIES, y0, i)))
                            .add(b1.mul(fromArray(SPECIES, y1, i)))
                            .add(b2.mul(fromArray(SPECIES, y2, i)))
                            .add(b3.mul(fromArray(SPECIES, y3, i))))
                    .intoArray(out, i);
        }
        super.addFour(out, a, x, basis, first, weights, place, end, to);
    }
}
