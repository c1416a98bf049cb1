package org.pipekrylov.internal.testbed.startup;

import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.host.Affinity;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.report.text.Format;

/**
 * Loads on a second thread what a solve will need, while the first reads the command and the matrix. That saves a sixth
 * of a small command.
 */
public final class Preloader implements AutoCloseable {
    private final Thread thread;

    /** Starts, given whether the ranks are likely to be pinned. */
    public Preloader(boolean pinning) {
        thread = new Thread(() -> load(pinning), "preloader");
        thread.start();
    }

    /** Waits for the thread, which has temporary files to remove. */
    @Override
    public void close() {
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** In the order in which they are needed. */
    @SuppressWarnings("ReturnValueIgnored")
    private static void load(boolean pinning) {
        Kernels.best();

        Cores.topology();
        Settings.byDefault().method().width();
        // A JVM that lacks our options may refuse the ranks, and would warn of native code.
        if (pinning && JvmOptions.missing().isEmpty()) {
            Affinity.load();
        }
        CpuTime.now();
        CpuTime.processNanos();
        Format.time(Math.PI);
        Format.scientific(Math.PI);
    }
}
