package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Affinity;
import org.pipekrylov.internal.fabric.host.Cores;

/**
 * Gets SIMD kernels compiled, on a thread that lives only while there are some to do. That takes up to two seconds of a
 * core that is shared. So while ranks are on all cores it first waits that long, and a shorter solve does not pay for
 * it.
 */
public final class KernelWarmer {
    private static final long WAIT_NANOS = 2_000_000_000;
    private static final long LOOK_NANOS = 10_000_000;

    private static final List<SwitchingKernel<?>> ASKED = new ArrayList<>();
    private static @Nullable Thread thread;
    private static volatile boolean awaited;

    private KernelWarmer() {}

    /**
     * {@return whether it had to wait} It returns once all kernels that have run so far are SIMD ones or
     * {@linkplain SwitchingKernel#abandoned abandoned}, or on an interrupt.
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
    public static void compileEagerly() {
        awaited = true;
    }

    static synchronized void ask(SwitchingKernel<?> kernel) {
        ASKED.add(kernel);
        if (thread == null) {
            thread = new Thread(KernelWarmer::run, "SIMD warmer");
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
        List<KernelTrial> pending = new ArrayList<>();
        while (takeAsked(pending)) {
            pending.removeIf(KernelTrial::advance);
            if (!pending.isEmpty()) {
                LockSupport.parkNanos(LOOK_NANOS);
            }
        }
    }

    /** Returns whether anything is left to do. If not, the next kernel starts a new thread. */
    private static synchronized boolean takeAsked(List<KernelTrial> pending) {
        ASKED.forEach(kernel -> pending.add(new KernelTrial(kernel)));
        ASKED.clear();
        if (pending.isEmpty()) {
            thread = null;
            awaited = false;
        }
        return !pending.isEmpty();
    }
}
