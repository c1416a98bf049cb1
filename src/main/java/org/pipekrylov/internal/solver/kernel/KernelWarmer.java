package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Affinity;
import org.pipekrylov.internal.fabric.host.Cores;

/**
 * Gets SIMD kernels compiled, on a thread that lives only while there are some to do. Each takes about a tenth of a
 * second of a core. So a kernel is left alone until its scalar form has done enough work for that to pay.
 */
public final class KernelWarmer {
    /** Some milliseconds of scalar work. Less is not worth even loading the Vector API. */
    private static final long LEAST_WORK = 10_000_000;

    /** Where the JIT takes a core from a rank, each rank first does this much: about as long as it will lose. */
    private static final long WORK_PER_RANK = 300_000_000;

    private static final long LOOK_NANOS = 10_000_000;
    private static final long PATIENCE_MILLIS = 1000;

    /** Those that have run and are not yet asked for, and those that are asked for and not yet begun. */
    private static final Set<SwitchingKernel<?>> UNASKED = new LinkedHashSet<>();

    private static final List<SwitchingKernel<?>> ASKED = new ArrayList<>();
    private static @Nullable Thread thread;
    private static volatile boolean eager;
    private static volatile boolean solvedBefore;

    private KernelWarmer() {}

    /**
     * {@return whether it had to wait} It returns once all kernels that have run so far are SIMD ones or
     * {@linkplain SwitchingKernel.Caller#fellBack abandoned}, or on an interrupt.
     */
    public static boolean await() {
        askForAll();
        boolean waited = false;
        while (join(Long.MAX_VALUE)) {
            waited = true;
        }
        return waited;
    }

    /** Waits for the kernels that have been requested, but no longer than the JIT should need. */
    public static void awaitRequested() {
        join(PATIENCE_MILLIS);
    }

    /** Hears of each solve. One that is bound to be long repays the JIT, and so does a program that solves again. */
    public static void solveBegins(boolean boundToBeLong) {
        if (!eager) {
            eager = boundToBeLong || solvedBefore;
            solvedBefore = true;
        }
    }

    /** {@return whether a kernel whose scalar form has done so much work, on all ranks, is worth compiling} */
    static boolean repays(long work) {
        return work >= LEAST_WORK && (eager || Cores.spare() || work >= WORK_PER_RANK * Cores.available());
    }

    static synchronized void register(SwitchingKernel<?> kernel) {
        if (!kernel.asked()) {
            UNASKED.add(kernel);
        }
    }

    static synchronized void ask(SwitchingKernel<?> kernel) {
        if (!UNASKED.remove(kernel)) {
            return;
        }
        kernel.markAsked();
        ASKED.add(kernel);
        if (thread == null) {
            thread = new Thread(KernelWarmer::run, "SIMD warmer");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static synchronized void askForAll() {
        List.copyOf(UNASKED).forEach(KernelWarmer::ask);
    }

    /** Waits for the thread to end, and returns false if there was none or on an interrupt. */
    private static boolean join(long mostMillis) {
        Thread running = running();
        try {
            if (running != null) {
                running.join(mostMillis);
            }
            return running != null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static synchronized @Nullable Thread running() {
        return thread;
    }

    private static void run() {
        // A new thread inherits the core of the rank that asked.
        Affinity.release();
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
        }
        return !pending.isEmpty();
    }
}
