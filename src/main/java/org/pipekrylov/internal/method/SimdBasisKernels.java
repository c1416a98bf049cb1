package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Lanes.all;
import static org.pipekrylov.internal.method.Lanes.at;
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
        DoubleVector sum = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            sum = sum.add(at(x, i).mul(at(y, i)));
        }
        sum.intoArray(lanes, 0);
        return Simd.sum(lanes) + super.dot(x, y, end, to);
    }

    @Override
    void dotFour(double[] x, double[][] basis, int first, double[] sums, int place, int from, int to) {
        double[] y0 = basis[first];
        double[] y1 = basis[first + 1];
        double[] y2 = basis[first + 2];
        double[] y3 = basis[first + 3];
        DoubleVector sum0 = all(0);
        DoubleVector sum1 = all(0);
        DoubleVector sum2 = all(0);
        DoubleVector sum3 = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector xi = at(x, i);
            sum0 = sum0.add(xi.mul(at(y0, i)));
            sum1 = sum1.add(xi.mul(at(y1, i)));
            sum2 = sum2.add(xi.mul(at(y2, i)));
            sum3 = sum3.add(xi.mul(at(y3, i)));
        }
        sum0.intoArray(lanes, 0);
        sums[place] += Simd.sum(lanes);
        sum1.intoArray(lanes, 0);
        sums[place + 1] += Simd.sum(lanes);
        sum2.intoArray(lanes, 0);
        sums[place + 2] += Simd.sum(lanes);
        sum3.intoArray(lanes, 0);
        sums[place + 3] += Simd.sum(lanes);
        super.dotFour(x, basis, first, sums, place, end, to);
    }

    @Override
    void addOne(double[] out, double a, double[] x, double b, double[] y, int from, int to) {
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            all(a).mul(at(x, i)).add(all(b).mul(at(y, i))).intoArray(out, i);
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
        DoubleVector scale = all(a);
        DoubleVector b0 = all(weights[place]);
        DoubleVector b1 = all(weights[place + 1]);
        DoubleVector b2 = all(weights[place + 2]);
        DoubleVector b3 = all(weights[place + 3]);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            scale.mul(at(x, i))
                    .add(b0.mul(at(y0, i)))
                    .add(b1.mul(at(y1, i)))
                    .add(b2.mul(at(y2, i)))
                    .add(b3.mul(at(y3, i)))
                    .intoArray(out, i);
        }
        super.addFour(out, a, x, basis, first, weights, place, end, to);
    }
}
