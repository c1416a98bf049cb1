package org.pipekrylov.internal.kernel;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.host.Affinity;
import org.pipekrylov.internal.host.Cores;

/**
 * Gets SIMD kernels compiled, on a thread that lives only while there are some to do. That takes up to two seconds of a
 * core that is shared. So while ranks are on all cores it first waits that long, and a shorter solve does not pay for
 * it.
 */
public final class Warmer {
    private static final long WAIT_NANOS = 2_000_000_000;
    private static final long LOOK_NANOS = 20_000_000;

    /** For one kernel. After a failure the others get less, since this JVM may compile none. */
    private static final long PATIENCE_NANOS = 30_000_000_000L;

    private static final Set<Twins<?>> ASKED = new LinkedHashSet<>();
    private static @Nullable Thread thread;
    private static volatile boolean awaited;
    private static volatile boolean failed;

    private Warmer() {}

    /**
     * {@return whether it had to wait} It returns once all kernels that have run so far are SIMD ones, or on an
     * interrupt.
     */
    public static boolean await() {
        boolean waited = false;
        try {
            for (Thread running; (running = running()) != null; waited = true) {
                awaited = true;
                running.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return waited;
    }

    /** Makes the kernels that run next be compiled at once, for a solve that is bound to be long. */
    public static void hurry() {
        awaited = true;
    }

    /** {@return whether some SIMD kernel never became as fast as its scalar twin, which therefore still runs} */
    public static boolean failed() {
        return failed;
    }

    static synchronized void ask(Twins<?> twins) {
        ASKED.add(twins);
        if (thread == null) {
            thread = new Thread(Warmer::run, "SIMD warmer");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static synchronized @Nullable Thread running() {
        return thread;
    }

    private static void run() {
        // A new thread inherits the core of the rank that asked.
        Affinity.release();
        long start = System.nanoTime();
        while (!awaited && !Cores.spare() && System.nanoTime() - start < WAIT_NANOS) {
            LockSupport.parkNanos(LOOK_NANOS);
        }
        for (Twins<?> next = next(null); next != null; next = next(next)) {
            try {
                failed |= !next.warm(failed ? PATIENCE_NANOS / 10 : PATIENCE_NANOS);
            } catch (RuntimeException | Error unavailable) {
                failed = true;
            }
        }
    }

    private static synchronized @Nullable Twins<?> next(@Nullable Twins<?> finished) {
        ASKED.remove(finished);
        if (ASKED.isEmpty()) {
            thread = null;
            awaited = false;
            return null;
        }
        return ASKED.iterator().next();
    }
}
