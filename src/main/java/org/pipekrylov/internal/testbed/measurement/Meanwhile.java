package org.pipekrylov.internal.testbed.measurement;

import java.util.concurrent.atomic.AtomicInteger;
import org.pipekrylov.internal.solver.checked.Watcher;
import org.pipekrylov.internal.solver.engine.Observer;

/** Tells the user how far an experiment is. */
@FunctionalInterface
public interface Meanwhile {
    Meanwhile SILENT = text -> {};

    /** Called on the experiment's own thread, perhaps often. */
    void tell(String text);

    default Meanwhile within(String stage) {
        return text -> tell(stage + ": " + text);
    }

    /** {@return an observer that tells of a run's latest iteration now and then} */
    default Observer solving(String label) {
        AtomicInteger latest = new AtomicInteger();
        return new Observer() {
            @Override
            public Watcher watcher(int rank) {
                return rank > 0
                        ? Watcher.NOBODY
                        : (iteration, recurred, trueShare, replaced) -> latest.lazySet(iteration);
            }

            @Override
            public void catchUp() {
                tell(label + ", iteration " + latest.get());
            }
        };
    }
}
