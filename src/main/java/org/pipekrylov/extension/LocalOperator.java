package org.pipekrylov.extension;

/**
 * One rank's rows of a linear map of your own: the system's matrix, or the inverse of a preconditioner. It runs on that
 * rank's thread, and must be the same map each time.
 */
@FunctionalInterface
public interface LocalOperator {
    /**
     * Computes this rank's rows of the result. To be fast it should allocate nothing.
     *
     * @param x the entries that the rank owns or {@linkplain Block#reads reads}, in ascending order
     * @param y receives all of the rank's rows, counted from 0
     */
    void apply(double[] x, double[] y);
}
