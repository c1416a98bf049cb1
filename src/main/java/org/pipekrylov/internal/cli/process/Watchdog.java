package org.pipekrylov.internal.cli.process;

import java.io.File;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.ThrashingDetector;

/**
 * Ends a command that would otherwise hang on: one that does little but collect garbage, or whose launcher was killed.
 * It wakes twice a second, for some microseconds.
 */
public final class Watchdog implements Runnable {
    private static final long PERIOD_MILLIS = 500;
    private static final int KILLED = 137;

    private final @Nullable Long launcher;
    private final ThrashingDetector thrashing = new ThrashingDetector();
    private final Console console;

    /** Made early, since there may be no room for it later. */
    private String outOfMemory = "";

    private Watchdog(Console console, @Nullable Long launcher) {
        this.console = console;
        this.launcher = launcher;
    }

    /** Starts watching, given the launcher's process number if there is one. */
    public static void start(Console console, @Nullable Long launcher) {
        // The shells on Windows number their processes in a way of their own.
        Thread thread = new Thread(new Watchdog(console, File.separatorChar == '/' ? launcher : null), "watchdog");
        thread.setDaemon(true);
        thread.start();
    }

    public static String outOfMemory() {
        return "out of memory with a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                + " MiB; allow more with PIPEKRYLOV_JAVA_OPTS=-Xmx..., or choose a smaller problem";
    }

    @Override
    public void run() {
        outOfMemory = "pipekrylov: " + outOfMemory();
        try {
            while (true) {
                Thread.sleep(PERIOD_MILLIS);
                look();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void look() {
        try {
            if (launcher != null && !descendsFrom(launcher)) {
                System.exit(KILLED);
            }
            Runtime runtime = Runtime.getRuntime();
            double fullness = (double) (runtime.totalMemory() - runtime.freeMemory()) / (double) runtime.maxMemory();
            if (thrashing.seen(System.nanoTime() / 1_000_000, fullness, Watchdog::collectingMillis)) {
                console.notice(outOfMemory);
                System.exit(ExitCode.BAD_INPUT);
            }
        } catch (OutOfMemoryError full) {
            // The command meets the same error and reports it, or else there will be room again.
        }
    }

    private static boolean descendsFrom(long ancestor) {
        Optional<ProcessHandle> process = ProcessHandle.current().parent();
        while (process.isPresent() && process.get().pid() != ancestor) {
            process = process.get().parent();
        }
        return process.isPresent();
    }

    private static long collectingMillis() {
        long millis = 0;
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            // The concurrent collectors also list the time for which they run beside the program.
            boolean concurrent = collector.getName().endsWith("Cycles");
            millis += concurrent ? 0 : Math.max(0, collector.getCollectionTime());
        }
        return millis;
    }
}
