package org.pipekrylov.internal.fabric.mpi;

import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;

/** Ends a whole job, where an exception on this process would leave the others waiting. */
final class JobAbort {
    /** For {@code mpirun} to pass on what was printed, which it drops once the job ends. */
    private static final long FORWARDING_NANOS = 300_000_000;

    private final long comm;
    private volatile ToIntFunction<Throwable> reporter;

    JobAbort(long comm, int id) {
        this.comm = comm;
        reporter = cause -> {
            System.err.println(
                    "pipekrylov: process " + id + " aborts the job, since the others cannot be told of this:");
            cause.printStackTrace(System.err);
            return 1;
        };
    }

    /** Takes another way to report a cause, which gives the exit code. */
    void reportBy(ToIntFunction<Throwable> other) {
        reporter = other;
    }

    /** Does not return. */
    @SuppressWarnings("CheckReturnValue") // If it returns at all it has failed, and halting is what is left.
    void because(Throwable cause) {
        int code = 1;
        try {
            code = reporter.applyAsInt(cause);
            pause(FORWARDING_NANOS);
            MpiBindings.abort(comm, code);
        } finally {
            Runtime.getRuntime().halt(code);
        }
    }

    /** Sleeps, even if the thread is interrupted. */
    static void pause(long nanos) {
        for (long until = System.nanoTime() + nanos; System.nanoTime() - until < 0; ) {
            LockSupport.parkNanos(until - System.nanoTime());
        }
    }
}
