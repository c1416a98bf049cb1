package org.pipekrylov.internal.common;

/** A thread that works for a caller, and so never keeps a JVM alive. */
public class WorkerThread extends Thread {
    private static volatile Runnable atEnd = () -> {};

    /** Makes one with the JVM's usual stack if its size is 0. */
    public WorkerThread(String name, Runnable work, long stackBytes) {
        super(null, work, name, stackBytes);
        setDaemon(true);
    }

    /** Has each of these threads run something last. Nothing can ask a thread for its CPU time once it has ended. */
    public static void endWith(Runnable last) {
        atEnd = last;
    }

    @Override
    public final void run() {
        super.run();
        atEnd.run();
    }

    /** Waits for its end. An interrupt of the current thread stays set. */
    public final void awaitEnd() {
        boolean interrupted = false;
        while (isAlive()) {
            try {
                join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            currentThread().interrupt();
        }
    }
}
