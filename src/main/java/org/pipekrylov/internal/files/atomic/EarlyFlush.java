package org.pipekrylov.internal.files.atomic;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.WorkerThread;

/**
 * Sends a growing file to the disk in the background. All cores would otherwise wait for the whole of it at the end.
 * One thread uses it.
 */
final class EarlyFlush implements AutoCloseable {
    /** A fast disk takes a few milliseconds for so much, which is more than a flush costs by itself. */
    static final long LEAST_BYTES = 1 << 23;

    /** Returns once all that has been written is on the disk. */
    interface Flush {
        void run() throws IOException;
    }

    private final Flush flush;
    private long flushed;
    private @Nullable WorkerThread thread;
    private volatile @Nullable IOException failure;

    EarlyFlush(Flush flush) {
        this.flush = flush;
    }

    /** Takes how many bytes have been written so far. */
    void reached(long length) {
        if (length - flushed >= LEAST_BYTES && (thread == null || !thread.isAlive())) {
            flushed = length;
            thread = new WorkerThread("pipekrylov-flush", this::run, 0);
            try {
                thread.start();
            } catch (OutOfMemoryError noThread) {
                // The flush at the end sends these bytes too.
            }
        }
    }

    /** Waits for the thread, and throws if a flush has failed. The system reports that only once. */
    @Override
    public void close() throws IOException {
        if (thread != null) {
            thread.awaitEnd();
        }
        IOException lost = failure;
        if (lost != null) {
            throw lost;
        }
    }

    private void run() {
        try {
            flush.run();
        } catch (IOException e) {
            failure = e;
        }
    }
}
