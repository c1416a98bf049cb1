package org.pipekrylov.internal.solver.checked;

/** Why a method stopped iterating. */
public enum StopReason {
    /** The recurred residual met its target, which says nothing yet about the true one. */
    TARGET,
    /** The recurred residual has not fallen for a long time. */
    STALLED,
    BREAKDOWN,
    /** A method for definite matrices met proof that this one, or its preconditioner, is not. */
    INDEFINITE,
    DIVERGED,
    LIMIT,
    CANCELLED
}
