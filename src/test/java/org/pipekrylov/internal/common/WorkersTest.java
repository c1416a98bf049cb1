package org.pipekrylov.internal.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 64})
    void everyPieceIsDoneOnceInEachTask(int count) {
        int[] done = new int[41];
        try (Workers workers = Workers.of(count)) {
            for (int task = 0; task < 100; task++) {
                workers.pieces(done.length, piece -> done[piece]++);
            }
        }
        assertThat(done).containsOnly(100);
    }

    @Test
    void allRunAtOnceAsDaemonsAndNoneOutlivesTheTeam() {
        Thread[] threads = new Thread[9];
        Phaser together = new Phaser(threads.length);
        try (Workers workers = Workers.of(threads.length)) {
            workers.each(worker -> {
                threads[worker] = Thread.currentThread();
                together.arriveAndAwaitAdvance();
            });
        }
        assertThat(threads).allMatch(thread -> thread.isDaemon() && !thread.isAlive());
    }

    @Test
    void theLowestFailureIsThrownAndTheTeamGoesOn() {
        try (Workers workers = Workers.of(5)) {
            assertThatThrownBy(() -> workers.pieces(100, piece -> {
                        if (piece >= 33) {
                            throw new IllegalStateException("piece " + piece);
                        }
                    }))
                    .hasMessage("piece 33");
            int[] done = new int[5];
            workers.each(worker -> done[worker] = worker);
            assertThat(done).containsExactly(0, 1, 2, 3, 4);
        }
    }

    @Test
    void aFewPiecesGoToTheFirstWorkers() {
        Thread[] threads = new Thread[9];
        try (Workers workers = Workers.of(threads.length)) {
            workers.each(worker -> threads[worker] = Thread.currentThread());
            for (int pieces = 0; pieces <= 3; pieces++) {
                workers.pieces(
                        pieces, piece -> assertThat(Thread.currentThread()).isSameAs(threads[piece]));
            }
        }
    }

    @Test
    void anInterruptStaysSet() {
        Thread.currentThread().interrupt();
        try (Workers workers = Workers.of(3)) {
            workers.each(worker -> {});
        }
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aProcessThatSharesItsCpusWithAsManyWorksAlone() {
        Workers.shareCpusAmong(Runtime.getRuntime().availableProcessors());
        try {
            assertThat(Workers.worthFor(Long.MAX_VALUE, 1)).isOne();
        } finally {
            Workers.shareCpusAmong(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 6})
    void theCallerDoesAllIfAThreadIsRefused(int refused) {
        Queue<Thread> made = new ConcurrentLinkedQueue<>();
        Thread[] threads = new Thread[7];
        try (Workers workers = Workers.of(threads.length, refusing(refused, made))) {
            assertThat(made).isNotEmpty().noneMatch(Thread::isAlive);
            workers.each(worker -> threads[worker] = Thread.currentThread());
        }
        assertThat(threads).containsOnly(Thread.currentThread());
    }

    @Test
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void noLaterTaskWaitsForAThreadThatWasRefused() {
        try (Workers workers = Workers.on(7, refusing(2, new ConcurrentLinkedQueue<>()))) {
            for (int task = 0; task < 2; task++) {
                assertThatThrownBy(() -> workers.each(worker -> {})).hasMessage("no thread");
            }
        }
    }

    @Test
    void aWorkerStartsNoTeamOfItsOwn() {
        try (Workers workers = Workers.of(2)) {
            workers.each(
                    worker -> assertThat(Workers.forEntries(Long.MAX_VALUE)).isSameAs(Workers.CALLER));
        }
    }

    @Test
    void aTeamOfOneIsTheCaller() {
        Thread caller = Thread.currentThread();
        Workers.of(1).each(worker -> assertThat(Thread.currentThread()).isSameAs(caller));
    }

    private static Workers.ThreadMaker refusing(int refused, Queue<Thread> made) {
        return (worker, work) -> {
            WorkerThread thread = new WorkerThread("worker", work, 0) {
                @Override
                public synchronized void start() {
                    if (worker == refused) {
                        throw new OutOfMemoryError("no thread");
                    }
                    super.start();
                }
            };
            made.add(thread);
            return thread;
        };
    }
}
