package org.pipekrylov.internal.method;

/**
 * One rank's instance of an algorithm. It finds a correction d with A d = r, for a residual r of norm near 1, starting
 * from d = 0. Scaling, stopping, checking and restarting are not its business but that of {@link CheckedSolve}.
 */
interface KrylovMethod {
    /** Iterates until the monitor says stop, and leaves no reduction in flight. Its vectors are zero on entry. */
    void iterate(Monitor monitor);

    /**
     * Writes the correction so far. It is called from within {@link Monitor#proceed} and after {@link #iterate}, must
     * not communicate, and must not disturb the iteration.
     */
    void correction(double[] out);

    /** Drops what it has learnt of the matrix in earlier solves, so that the next takes as long as the first. */
    default void forget() {}
}
