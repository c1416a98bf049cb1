package org.pipekrylov.internal.solver.kernel;

import org.pipekrylov.internal.fabric.host.CpuTime;

/**
 * One SIMD kernel's way through the JIT. A burst of calls makes the JIT queue it, and a pause leaves the core to the
 * compiler. Each pause is twice the last, so a kernel that never compiles costs only a few bursts. For the warmer's
 * thread.
 */
final class KernelTrial {
    /** By default HotSpot profiles a loop after 100 calls, and optimises it after 600 more. */
    private static final int BURST = 1024;

    private static final long FIRST_PAUSE_NANOS = 50_000_000;

    /** Their pauses come to 51 s. */
    private static final int MOST_BURSTS = 10;

    /**
     * Garbage collection takes a few per cent of a core. If the other threads take less than this, none is compiling.
     */
    private static final double IDLE_SHARE = 0.1;

    /** A process's time is counted in ticks of 10 ms, so a shorter pause tells nothing. */
    private static final long TELLING_PAUSE_NANOS = 400_000_000;

    /** One for each tier, since the JIT may rest between them. */
    private static final int MOST_IDLE_PAUSES = 2;

    private final SwitchingKernel<?> kernel;
    private int bursts;
    private int idlePauses;
    private long pauseStart = System.nanoTime();
    private long pauseNanos;
    private double othersAtPauseStart;

    KernelTrial(SwitchingKernel<?> kernel) {
        this.kernel = kernel;
    }

    /**
     * {@return whether the kernel is now ready or abandoned} Call it more often than every 50 ms, after which the JIT
     * drops a method that has not run from its queue.
     */
    boolean advance() {
        try {
            if (kernel.tryOut(1)) {
                return true;
            } else if (System.nanoTime() - pauseStart < pauseNanos) {
                return false;
            } else if (!hopeless()) {
                return burst();
            }
        } catch (RuntimeException | Error unavailable) {
            // The scalar form gives the same bits, and the reports say that it ran.
        }
        kernel.abandon();
        return true;
    }

    private boolean hopeless() {
        boolean idle =
                pauseNanos >= TELLING_PAUSE_NANOS && otherThreadsNanos() - othersAtPauseStart < IDLE_SHARE * pauseNanos;
        idlePauses = idle ? idlePauses + 1 : 0;
        return idlePauses == MOST_IDLE_PAUSES || bursts == MOST_BURSTS;
    }

    private boolean burst() {
        if (kernel.tryOut(BURST)) {
            return true;
        }
        pauseNanos = FIRST_PAUSE_NANOS << bursts++;
        othersAtPauseStart = pauseNanos >= TELLING_PAUSE_NANOS ? otherThreadsNanos() : 0;
        pauseStart = System.nanoTime();
        return false;
    }

    private static double otherThreadsNanos() {
        return CpuTime.processNanos() - CpuTime.now().runningNanos();
    }
}
