package org.pipekrylov.internal.solver.checked;

/** Whoever has ordered a solve, and may call it off. Every rank's must give the same answers. */
public interface Supervisor {
    Supervisor NOBODY = (iterations, residual) -> true;

    /**
     * {@return whether the solve may take another iteration} If not, it ends as at its limit.
     *
     * @param residual the method's own, as a share of b
     */
    boolean allows(int iterations, double residual);

    /** {@return whether it may restart after a cycle that has ended so, short of the tolerance} */
    default boolean restartsAfter(StopReason ending) {
        return true;
    }

    /** {@return a share of b} The first iterate whose residual is below it is kept, beside the best. */
    default double milestone() {
        return 0;
    }
}
