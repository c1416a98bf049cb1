package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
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

    /** A program that solves a second time is taken to solve so many times. */
    private static final int EXPECTED_SOLVES = 10;

    private static final long LOOK_NANOS = 10_000_000;

    /** Those that have run since the last {@link #await}, and those that are asked for and not yet begun. */
    private static final Queue<SwitchingKernel<?>> USED = new ConcurrentLinkedQueue<>();

    private static final Queue<SwitchingKernel<?>> ASKED = new ConcurrentLinkedQueue<>();

    /** Those asked for and not yet done. Whoever raises it from 0 starts the thread, which ends on bringing it back. */
    private static final AtomicInteger UNFINISHED = new AtomicInteger();

    private static final AtomicReference<@Nullable Thread> THREAD = new AtomicReference<>();
    private static volatile boolean eager;
    /** Those begun so far, as far as they matter. */
    private static final AtomicInteger SOLVES = new AtomicInteger();

    private static volatile boolean solvesAgain;

    private KernelWarmer() {}

    /**
     * {@return whether it had to wait} It returns once all kernels that have run so far are SIMD ones or
     * {@linkplain SwitchingKernel.Caller#fellBack abandoned}, or on an interrupt.
     */
    public static boolean await() {
        for (SwitchingKernel<?> kernel; (kernel = USED.poll()) != null; ) {
            ask(kernel);
        }
        boolean waited = false;
        while (join()) {
            waited = true;
        }
        return waited;
    }

    /** Hears of each solve. One that is bound to be long repays the JIT. */
    public static void solveBegins(boolean boundToBeLong) {
        if (boundToBeLong) {
            eager = true;
        }
        if (SOLVES.get() < EXPECTED_SOLVES && SOLVES.getAndIncrement() > 0) {
            solvesAgain = true;
        }
    }

    /** Hears of each set-up. One that follows a solve will need the same kernels, which can be compiled meanwhile. */
    public static void setUpBegins() {
        if (SOLVES.get() > 0) {
            solvesAgain = true;
            USED.stream().filter(kernel -> outlastsTheJit(kernel.scalarWork())).forEach(KernelWarmer::ask);
        }
    }

    /** {@return whether a kernel whose scalar form has done so much work, on all ranks, is worth compiling} */
    static boolean repays(long work) {
        return work >= LEAST_WORK && (eager || Cores.spare() || outlastsTheJit(work));
    }

    private static boolean outlastsTheJit(long work) {
        double expected = solvesAgain ? (double) work * Math.max(1, (double) EXPECTED_SOLVES / SOLVES.get()) : work;
        return expected >= (double) WORK_PER_RANK * Cores.available();
    }

    static void register(SwitchingKernel<?> kernel) {
        USED.add(kernel);
    }

    static void ask(SwitchingKernel<?> kernel) {
        if (!kernel.markAsked()) {
            return;
        }
        boolean idle = UNFINISHED.getAndIncrement() == 0;
        ASKED.add(kernel);
        if (idle) {
            Thread fresh = new Thread(KernelWarmer::run, "SIMD warmer");
            fresh.setDaemon(true);
            THREAD.set(fresh);
            fresh.start();
        }
    }

    /** Waits for the thread to end, and returns false if it had nothing to do or on an interrupt. */
    private static boolean join() {
        if (UNFINISHED.get() == 0) {
            return false;
        }
        Thread running = THREAD.get();
        try {
            if (running != null) {
                running.join();
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static void run() {
        // A new thread inherits the core of the rank that asked.
        Affinity.release();
        List<KernelTrial> pending = new ArrayList<>();
        while (true) {
            for (SwitchingKernel<?> kernel; (kernel = ASKED.poll()) != null; ) {
                pending.add(new KernelTrial(kernel));
            }
            int before = pending.size();
            pending.removeIf(KernelTrial::advance);
            if (UNFINISHED.addAndGet(pending.size() - before) == 0) {
                THREAD.compareAndSet(Thread.currentThread(), null);
                return;
            }
            LockSupport.parkNanos(LOOK_NANOS);
        }
    }
}
