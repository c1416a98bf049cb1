package org.pipekrylov.internal.fabric;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Lets one call at a time use some ranks. A call from the code that another one runs would wait for itself. */
public final class SolverLock {
    private final OwnedLock lock = new OwnedLock();

    private int solvers;

    /** {@return the number of a new solver among those that share this lock} Call it while holding the lock. */
    public int countSolver() {
        return ++solvers;
    }

    /** {@return what some work gives, once other threads have finished theirs} */
    public <T, E extends Exception> T take(String call, Processes.Step<T, E> work) throws E {
        refuseFromWithin(call);
        lock.lock();
        try {
            return work.run();
        } finally {
            lock.unlock();
        }
    }

    /** Likewise for work that gives nothing. */
    public void run(String call, Runnable work) {
        take(call, () -> {
            work.run();
            return call;
        });
    }

    /** Throws if the call that holds the lock is waiting for the current thread. */
    public void refuseFromWithin(String call) {
        if (RankThread.actsFor(lock.owner())) {
            throw new IllegalStateException(
                    "a listener, operator, preconditioner or method may cancel its solver, but not call " + call);
        }
    }

    private static final class OwnedLock extends ReentrantLock {
        private static final long serialVersionUID = 1;

        @Nullable
        Thread owner() {
            return getOwner();
        }
    }
}
