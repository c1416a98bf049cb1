package org.pipekrylov.internal.solver.kernel;

/** Loops that have one form only: C2 vectorises the first two unaided, and the third is not used in iterations. */
public final class PlainLoops {
    private PlainLoops() {}

    public static void scale(double a, double[] x, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a * x[i];
        }
    }

    public static void add(double[] x, double a, double[] y, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = x[i] + a * y[i];
        }
    }

    public static double dot(double[] x, double[] y, int from, int to) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i + 1 < to; i += 2) {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }
        return even + odd + (i < to ? x[i] * y[i] : 0);
    }
}
