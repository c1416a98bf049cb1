package org.pipekrylov.internal.common;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A team of threads for the stages around a solve, such as reading and partitioning. One thread gives it tasks, waits
 * for each, and closes it. A team of one is that thread itself.
 *
 * <p>Work is dealt out by number, so who does what never depends on timing. Workers start, wake and end each other
 * along a binary tree, since one thread would take longer to do so for hundreds than they take for their work.
 */
public final class Workers implements AutoCloseable {
    /** The calling thread by itself. */
    public static final Workers CALLER = new Workers(1, null);

    /** For a light pass over a matrix, so many entries take about as long as a worker takes to start. */
    private static final int LEAST_ENTRIES = 1 << 17;

    /** Short work leaves one CPU to the JIT. Without one, a new JVM's workers would stay in slow code to the end. */
    private static final long SHARES_FOR_THE_LAST_CPU = 16;

    /** One worker's part of a loop, from an index up to but not including another. */
    public interface Range {
        void run(int worker, int from, int to);
    }

    /** Makes a worker's thread, and does not start it. */
    public interface ThreadMaker {
        WorkerThread make(int worker, Runnable work);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Task(IntConsumer work, Thread caller, AtomicInteger unfinished, @Nullable Throwable[] failures) {}

    private static volatile int sharers = 1;

    private final int count;
    private final @Nullable ThreadMaker maker;
    private final @Nullable WorkerThread[] threads;
    private volatile @Nullable Task task;
    private volatile boolean closed;

    private Workers(int count, @Nullable ThreadMaker maker) {
        this.maker = maker;
        this.count = count;
        threads = new WorkerThread[count];
    }

    /**
     * {@return a team of so many} If the system refuses that many threads, the caller does each worker's part in turn.
     * So these workers must never wait for each other.
     */
    public static Workers of(int count) {
        return count <= 1
                ? CALLER
                : of(count, (worker, work) -> new WorkerThread("pipekrylov-worker-" + worker, work, 0));
    }

    static Workers of(int count, ThreadMaker maker) {
        Workers workers = on(count, maker);
        try {
            workers.each(worker -> {});
            return workers;
        } catch (OutOfMemoryError noThread) {
            workers.close();
            return new Workers(count, null);
        }
    }

    /** {@return a team for light passes over so many entries} */
    public static Workers forEntries(long entries) {
        return of(worthFor(entries, LEAST_ENTRIES));
    }

    /** {@return a team in which even a lone worker has a thread} The threads start with the first task. */
    public static Workers on(int count, ThreadMaker maker) {
        return new Workers(count, maker);
    }

    /**
     * {@return how many workers some work is worth: one for each CPU, as long as each gets at least so much of it} A
     * rank or a worker stays by itself, since its peers have the other CPUs.
     */
    public static int worthFor(long work, long leastEach) {
        if (work < 2 * leastEach || Thread.currentThread() instanceof WorkerThread) {
            return 1;
        }
        int cpus = Runtime.getRuntime().availableProcessors() / sharers;
        long shares = work / leastEach;
        return (int) Math.max(1, shares >= SHARES_FOR_THE_LAST_CPU * cpus ? cpus : Math.min(cpus - 1, shares));
    }

    /** Leaves later teams only their share of the CPUs, on which so many processes may run, this one included. */
    public static void shareCpusAmong(int processes) {
        sharers = processes;
    }

    /** {@return where a part starts, when a length is cut into so many equal ones} */
    public static int start(int length, int part, int parts) {
        return (int) ((long) length * part / parts);
    }

    public int count() {
        return count;
    }

    /**
     * Runs some work on every worker, given its number. If any throw, this throws what the lowest of them threw, once
     * all have finished. An interrupt of the calling thread stays set.
     */
    public void each(IntConsumer work) {
        each(work, null);
    }

    /** Likewise, with what the caller is to do again and again in the place of parking. That must not throw. */
    public void each(IntConsumer work, @Nullable Runnable waiting) {
        if (maker == null) {
            for (int worker = 0; worker < count; worker++) {
                work.accept(worker);
            }
            return;
        }
        Task next = new Task(work, Thread.currentThread(), new AtomicInteger(count), new Throwable[count]);
        task = next;
        wake(0, next);
        boolean interrupted = false;
        while (next.unfinished.get() > 0) {
            if (waiting != null) {
                waiting.run();
            } else {
                LockSupport.park(this);
                interrupted |= Thread.interrupted();
            }
        }
        task = null;
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        for (Throwable failure : next.failures) {
            if (failure != null) {
                throw Rethrow.unchecked(failure);
            }
        }
    }

    /** Gives each worker an equal range of the indices below a length, in the order of their numbers. */
    public void ranges(int length, Range work) {
        each(worker -> work.run(worker, start(length, worker, count), start(length, worker + 1, count)));
    }

    /**
     * Runs some work for each of so many pieces. A failure is that of the lowest piece that has one. A few pieces go to
     * the first workers, which wake first, and whose CPU times then add up as the steps follow each other.
     */
    public void pieces(int pieces, IntConsumer work) {
        int busy = Math.min(pieces, count);
        each(worker -> {
            if (worker >= busy) {
                return;
            }
            int end = start(pieces, worker + 1, busy);
            for (int piece = start(pieces, worker, busy); piece < end; piece++) {
                work.accept(piece);
            }
        });
    }

    /** Returns once the threads have ended. */
    @Override
    public void close() {
        if (maker != null) {
            closed = true;
            end(0, 1);
        }
    }

    private void serve(int worker) {
        // Remembering the counter and not the task lets an idle worker forget what that holds.
        AtomicInteger last = null;
        while (!closed) {
            Task next = task;
            if (next == null || next.unfinished.equals(last)) {
                next = null;
                Thread.interrupted();
                LockSupport.park(this);
            } else {
                last = next.unfinished;
                perform(worker, next);
            }
        }
        end(2 * worker + 1, 2 * worker + 3);
    }

    private void perform(int worker, Task next) {
        try {
            wake(2 * worker + 1, next);
            wake(2 * worker + 2, next);
            next.work.accept(worker);
        } catch (Throwable thrown) {
            next.failures[worker] = thrown;
        }
        finish(next);
    }

    private void wake(int worker, Task next) {
        if (worker >= count) {
            return;
        } else if (threads[worker] != null) {
            LockSupport.unpark(threads[worker]);
            return;
        }
        try {
            WorkerThread thread = Objects.requireNonNull(maker).make(worker, () -> serve(worker));
            thread.start();
            threads[worker] = thread;
        } catch (OutOfMemoryError noThread) {
            next.failures[worker] = noThread;
            abandon(worker, next);
        }
    }

    /** Counts as finished a worker that could not start, and those that it would have started. */
    private void abandon(int worker, Task next) {
        if (worker < count) {
            abandon(2 * worker + 1, next);
            abandon(2 * worker + 2, next);
            finish(next);
        }
    }

    private static void finish(Task next) {
        if (next.unfinished.decrementAndGet() == 0) {
            LockSupport.unpark(next.caller);
        }
    }

    private void end(int from, int to) {
        for (int worker = from; worker < Math.min(to, count); worker++) {
            LockSupport.unpark(threads[worker]);
        }
        for (int worker = from; worker < Math.min(to, count); worker++) {
            WorkerThread thread = threads[worker];
            if (thread != null) {
                thread.awaitEnd();
            }
        }
    }
}
