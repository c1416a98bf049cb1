package org.pipekrylov.internal.solver.checked;

/** Hears of each iteration, on a rank's thread. */
public interface IterationObserver {
    IterationObserver NOBODY = (iteration, recurred, localTrueResidual, replaced) -> {};

    /**
     * Reports residual norms, relative to that of b.
     *
     * @param localTrueResidual the norm of this rank's rows of the true residual, or NaN unless {@link
     *     #wantsTrueResidual}
     * @param replaced whether the iteration replaced its recurred vectors
     */
    void iterated(int iteration, double recurred, double localTrueResidual, boolean replaced);

    /** Reports that the method starts again, from a true residual. */
    default void restarted() {}

    /** {@return whether to pay a product an iteration for the true residual} All ranks must agree. */
    default boolean wantsTrueResidual() {
        return false;
    }
}
