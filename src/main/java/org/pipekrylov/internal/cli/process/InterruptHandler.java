package org.pipekrylov.internal.cli.process;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/**
 * Turns Ctrl-C and a request to terminate into an interrupt of the experiment, so that its finished rows can be
 * written. A shutdown hook would come too late for that.
 */
public final class InterruptHandler implements AutoCloseable {
    private static final int SIGNALLED = 128;
    private static final int SIGINT = 2;

    /** Ctrl-C can come twice, from the terminal and from the launcher. One that comes later than this ends it all. */
    private static final long SAME_SIGNAL_NANOS = 1_000_000_000;

    private final Thread thread = Thread.currentThread();
    private final Map<Signal, SignalHandler> replaced = new HashMap<>();
    private int signal;
    private long firstNanos;
    private boolean over;

    public InterruptHandler() {
        for (String name : List.of("INT", "TERM")) {
            try {
                Signal each = new Signal(name);
                replaced.put(each, Signal.handle(each, this::caught));
            } catch (IllegalArgumentException reserved) {
                // Under -Xrs the signal ends the process at once.
            }
        }
    }

    /** {@return whether the experiment, which is now over, was interrupted} The thread can then write files again. */
    public synchronized boolean ended() {
        over = true;
        if (Thread.interrupted() && signal == 0) {
            signal = SIGINT;
        }
        return signal != 0;
    }

    /** {@return the exit code, once all is written} */
    public synchronized int exitCode() {
        return ended() ? SIGNALLED + signal : ExitCode.DONE;
    }

    @Override
    public void close() {
        replaced.forEach(Signal::handle);
    }

    private void caught(Signal received) {
        if (!first(received)) {
            System.exit(SIGNALLED + received.getNumber());
        }
    }

    private synchronized boolean first(Signal received) {
        if (signal != 0) {
            return System.nanoTime() - firstNanos < SAME_SIGNAL_NANOS;
        }
        signal = received.getNumber();
        firstNanos = System.nanoTime();
        if (!over) {
            thread.interrupt();
        }
        return !over;
    }
}
