package org.pipekrylov.internal.solver.auto;

/** What becomes of the preconditioner in use when the matrix gets new values. */
public enum Heritage {
    KEPT,
    /** It is built again, with whatever it can reuse. */
    UPDATED,
    /** Nothing of it can serve. */
    NOTHING
}
