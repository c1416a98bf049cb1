package org.pipekrylov.internal.method;

/**
 * Dot products with, and combinations of, many vectors at once, in scalar form. They take four vectors at a time, so
 * that the common one is read a quarter as often. Each works between two positions, as part of a {@link Pass}.
 */
class BasisKernels {
    static BasisKernels of(Workspace space) {
        return space.simd ? SimdBasisKernels.create() : new BasisKernels();
    }

    /** Adds (x, basis[j]) to sums[j + shift], for j from first up to end. */
    final void dots(double[] x, double[][] basis, int first, int end, double[] sums, int shift, int from, int to) {
        int j = first;
        for (; j + 4 <= end; j += 4) {
            dotFour(x, basis, j, sums, j + shift, from, to);
        }
        for (; j < end; j++) {
            sums[j + shift] += dot(x, basis[j], from, to);
        }
    }

    /** Sets out to a x plus weights[j] times basis[j + shift], for j below count. It may be x, but no basis vector. */
    final void combine(
            double[] out,
            double a,
            double[] x,
            double[][] basis,
            int shift,
            double[] weights,
            int count,
            int from,
            int to) {
        double scale = a;
        double[] sum = x;
        for (int j = 0; j < count; scale = 1, sum = out) {
            if (j + 4 <= count) {
                addFour(out, scale, sum, basis, j + shift, weights, j, from, to);
                j += 4;
            } else {
                addOne(out, scale, sum, weights[j], basis[j + shift], from, to);
                j++;
            }
        }
        if (count == 0) {
            scale(out, a, x, from, to);
        }
    }

    /** Sets out to a x. C2 vectorises this unaided. */
    final void scale(double[] out, double a, double[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a * x[i];
        }
    }

    double dot(double[] x, double[] y, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    void dotFour(double[] x, double[][] basis, int first, double[] sums, int place, int from, int to) {
        double[] y0 = basis[first];
        double[] y1 = basis[first + 1];
        double[] y2 = basis[first + 2];
        double[] y3 = basis[first + 3];
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int i = from; i < to; i++) {
            sum0 += x[i] * y0[i];
            sum1 += x[i] * y1[i];
            sum2 += x[i] * y2[i];
            sum3 += x[i] * y3[i];
        }
        sums[place] += sum0;
        sums[place + 1] += sum1;
        sums[place + 2] += sum2;
        sums[place + 3] += sum3;
    }

    void addOne(double[] out, double a, double[] x, double b, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a * x[i] + b * y[i];
        }
    }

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
        double b0 = weights[place];
        double b1 = weights[place + 1];
        double b2 = weights[place + 2];
        double b3 = weights[place + 3];
        for (int i = from; i < to; i++) {
            out[i] = a * x[i] + b0 * y0[i] + b1 * y1[i] + b2 * y2[i] + b3 * y3[i];
        }
    }
}
