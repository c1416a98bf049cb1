package org.pipekrylov.extension;

/**
 * One rank's rows of a linear map of your own: the system's matrix, or the inverse of a preconditioner. It must be the
 * same map each time.
 *
 * <p>Different ranks' maps are made and applied at the same time. One rank's calls come one after another, and each
 * sees what the last one wrote, but they may come from different threads: the rank's own, or the one that called the
 * solver. The caller does the work of a lone rank, and over MPI the set-up.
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
