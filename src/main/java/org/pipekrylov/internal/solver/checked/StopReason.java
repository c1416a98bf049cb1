package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.value.Status;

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
    CANCELLED;

    /** {@return that of a solve which gives up after this} */
    public Status status() {
        return switch (this) {
            case TARGET, STALLED -> Status.STAGNATION;
            case BREAKDOWN, INDEFINITE -> Status.BREAKDOWN;
            case DIVERGED -> Status.DIVERGENCE;
            case LIMIT -> Status.ITERATION_LIMIT;
            case CANCELLED -> Status.CANCELLED;
        };
    }
}
