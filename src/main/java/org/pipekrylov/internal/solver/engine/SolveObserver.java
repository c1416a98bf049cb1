package org.pipekrylov.internal.solver.engine;

import org.pipekrylov.internal.solver.checked.IterationObserver;

/** Follows a run, partly on the ranks' threads and partly on the one that waits for them. */
public interface SolveObserver {
    SolveObserver NOBODY = rank -> IterationObserver.NOBODY;

    /** {@return what one of this process's ranks, counted from 0, tells of its iterations} For that rank's thread. */
    IterationObserver iterationObserver(int rank);

    /** Called on the waiting thread now and then, and once after the ranks have finished. */
    default void catchUp() {}
}
