package org.pipekrylov.internal.fabric.host;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;

/** For how much of a stretch of time a thread was running. */
public record CpuTime(double wallNanos, double runningNanos) {
    /** Stands for a stretch that was not watched. */
    public static final CpuTime UNKNOWN = new CpuTime(0, 0);

    /** {@return a reading for the calling thread, to give to {@link #since}} */
    public static CpuTime now() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long running = threads.isCurrentThreadCpuTimeSupported() ? threads.getCurrentThreadCpuTime() : -1;
        long wall = System.nanoTime();
        return new CpuTime((double) wall, (double) (running < 0 ? wall : running));
    }

    /** {@return the time for which all of this process's threads have run, to about 10 ms, or 16 on Windows} */
    public static double processNanos() {
        return ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .map(Duration::toNanos)
                .orElse(0L)
                .doubleValue();
    }

    public CpuTime plus(CpuTime other) {
        return new CpuTime(wallNanos + other.wallNanos, runningNanos + other.runningNanos);
    }

    public CpuTime since(CpuTime earlier) {
        return new CpuTime(wallNanos - earlier.wallNanos, runningNanos - earlier.runningNanos);
    }

    /**
     * {@return the share of the stretch for which the thread ran, or was kept from it by something excused} What the
     * clock is too coarse to show counts as running.
     */
    public double share(double excusedNanos) {
        return share(excusedNanos, OperatingSystem.HERE);
    }

    double share(double excusedNanos, OperatingSystem system) {
        // An excuse is worked out from the readings of many such clocks, whose errors can take it below zero.
        double most = runningNanos + system.cpuClockTickNanos() + Math.max(0, excusedNanos);
        return wallNanos <= 0 ? 1 : Math.min(1, most / wallNanos);
    }
}
