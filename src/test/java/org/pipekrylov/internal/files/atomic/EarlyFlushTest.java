package org.pipekrylov.internal.files.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class EarlyFlushTest {
    @Test
    void oneFlushRunsAtATimeAndItsFailureIsNotLost() {
        IOException failure = new IOException("No space left on device");
        List<Thread> threads = new CopyOnWriteArrayList<>();
        Semaphore disk = new Semaphore(0);
        EarlyFlush flush = new EarlyFlush(() -> {
            threads.add(Thread.currentThread());
            disk.acquireUninterruptibly();
            throw failure;
        });
        flush.reached(EarlyFlush.LEAST_BYTES);
        flush.reached(3 * EarlyFlush.LEAST_BYTES);
        disk.release(2);
        assertThatThrownBy(flush::close).isSameAs(failure);
        assertThat(threads).hasSize(1).noneMatch(Thread::isAlive);
    }

    @Test
    void aShortFileIsLeftToTheEnd() throws IOException {
        try (EarlyFlush flush = new EarlyFlush(() -> {
            throw new IOException("flushed");
        })) {
            flush.reached(EarlyFlush.LEAST_BYTES - 1);
        }
    }
}
