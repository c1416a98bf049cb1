package org.pipekrylov.internal.solver.kernel;

/** Loops that have one form only: C2 vectorises them unaided, but for the dot product, which no iteration uses. */
public final class PlainLoops {
    private static final double[] ZEROS = new double[1024];

    private PlainLoops() {}

    /** Copies, which is fast before anything has been compiled. */
    public static void zero(double[] out) {
        for (int done = 0, count; done < out.length; done += count) {
            count = Math.min(ZEROS.length, out.length - done);
            System.arraycopy(ZEROS, 0, out, done, count);
        }
    }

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

    /** Sets out to a times x times y, row by row. */
    public static void multiply(double a, double[] x, double[] y, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a * x[i] * y[i];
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
