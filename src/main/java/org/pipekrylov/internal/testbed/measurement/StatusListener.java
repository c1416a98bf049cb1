package org.pipekrylov.internal.testbed.measurement;

import java.util.concurrent.atomic.AtomicInteger;
import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.engine.SolveObserver;

/** Tells the user how far an experiment is. */
@FunctionalInterface
public interface StatusListener {
    StatusListener SILENT = text -> {};

    /** Called on the experiment's own thread, perhaps often. */
    void tell(String text);

    default StatusListener within(String stage) {
        return text -> tell(stage + ": " + text);
    }

    /** {@return an observer that tells of a run's latest iteration now and then} */
    default SolveObserver solving(String label) {
        AtomicInteger latest = new AtomicInteger();
        return new SolveObserver() {
            @Override
            public IterationObserver iterationObserver(int rank) {
                return rank > 0
                        ? IterationObserver.NOBODY
                        : (iteration, recurred, localTrueResidual, replaced) -> latest.lazySet(iteration);
            }

            @Override
            public void catchUp() {
                tell(label + ", iteration " + latest.get());
            }
        };
    }
}
