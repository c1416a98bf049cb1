package org.pipekrylov.internal.fabric.ring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.RankThread;
import org.pipekrylov.internal.fabric.host.Affinity;
import org.pipekrylov.internal.fabric.host.ColdStart;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.Recorder;

/**
 * One thread for each rank, parked between runs.
 *
 * <p>When a rank throws, all the others are released and the threads end, since their links hold half-finished
 * messages.
 */
public final class RankThreads implements RankGroup {
    /** The most ranks in one JVM. Each is a thread of the operating system. */
    public static final int MAX_RANKS = 4096;

    private static final long STACK_BYTES = 512 << 10;

    /** The waiting thread shares a core with a rank, so it wakes rarely. */
    private static final long WAKE_NANOS = 50_000_000;

    /** What the ranks are to do next. */
    private record Job(
            Function<Rank, ?> task,
            Instrumentation instrumentation,
            boolean pinned,
            long origin,
            Thread caller,
            AtomicInteger unfinished) {}

    private final Interconnect interconnect;
    private final Placement placement;
    private final ColdStart coldStart;
    private final List<Worker> workers = new ArrayList<>();
    private volatile @Nullable Job job;
    private volatile boolean closed;

    /** Starts ranks that can reduce up to {@code width} values at a time, with {@code depth} reductions in flight. */
    public RankThreads(int ranks, int width, int depth) {
        this(ranks, width, depth, true, ColdStart.OVER);
    }

    /** Likewise, with a choice of whether to pin them. A run that is timed or logged ignores the cold start. */
    RankThreads(int ranks, int width, int depth, boolean pinning, ColdStart coldStart) {
        this(ranks, width, depth, pinning ? Placement.of(Cores.topology(), ranks) : Placement.NONE, coldStart);
    }

    /** Likewise, on cores that the caller has chosen. */
    public RankThreads(int ranks, int width, int depth, Placement placement, ColdStart coldStart) {
        checkSize(ranks);
        this.coldStart = coldStart;
        this.placement = placement;
        interconnect = new Interconnect(ranks, width, depth);
        try {
            for (int id = 0; id < ranks; id++) {
                Worker worker = new Worker(id);
                workers.add(worker);
                worker.thread.start();
            }
        } catch (OutOfMemoryError noThread) {
            close();
            throw new IllegalArgumentException(
                    "the system allows only " + (workers.size() - 1) + " more threads, too few for " + ranks + " ranks",
                    noThread);
        }
    }

    /** Refuses a rank count that no solver can have. */
    public static void checkSize(int ranks) {
        if (ranks < 1 || ranks > MAX_RANKS) {
            throw new IllegalArgumentException("the rank count must be from 1 to " + MAX_RANKS + ", not " + ranks);
        }
    }

    /** {@return the least heap that ranks take, with their links and the records of one run} */
    static long bytes(int ranks, int width, int depth) {
        return (ranks <= Cores.available()
                        ? ButterflySchedule.bytes(ranks, width, depth)
                        : 2L * ranks * depth * width * Double.BYTES)
                + ranks * Recorder.LEAST_BYTES;
    }

    int size() {
        return interconnect.size();
    }

    @Override
    public boolean hadCoreEach() {
        return !interconnect.flags().oversubscribed;
    }

    @Override
    public Placement placement() {
        for (Worker worker : workers) {
            if (!worker.pinned) {
                return Placement.NONE;
            }
        }
        return placement;
    }

    @Override
    public void cancel() {
        interconnect.flags().cancelled = true;
    }

    @Override
    public void resume() {
        interconnect.flags().cancelled = false;
    }

    @Override
    public <T> List<T> prepare(Function<Rank, T> task) {
        return run(Instrumentation.NONE, task);
    }

    /** Memory can run out while other ranks wait for this one, so that still ends them. */
    @Override
    public <T> List<T> tryPrepare(Function<Rank, T> task) {
        List<Supplier<T>> outcomes = prepare(rank -> {
            try {
                T result = task.apply(rank);
                return () -> result;
            } catch (OutOfMemoryError anywhere) {
                throw anywhere;
            } catch (Throwable thrown) {
                return () -> {
                    throw Rethrow.unchecked(thrown);
                };
            }
        });
        return outcomes.stream().map(Supplier::get).toList();
    }

    @Override
    public Map<String, Long> heapBytes(IntStream haloMessages) {
        Map<String, Long> parts = new LinkedHashMap<>();
        parts.put(
                "halo links",
                haloMessages
                        .mapToLong(count -> Link.bytes(count, RingHalo.MESSAGES))
                        .sum());
        parts.put("the ranks' reductions and records", bytes(size(), interconnect.width(), interconnect.depth()));
        return parts;
    }

    /** The rings have one kind of reduction. */
    @Override
    public double pureReductionNanos(Instrumentation instrumentation, int width, boolean blocking, int repeats) {
        return ReductionTimer.nanos(this, instrumentation, width, repeats);
    }

    /**
     * A lone rank that is not measured runs on the calling thread, since waking its own takes longer than a small
     * solve.
     */
    @Override
    public <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task) {
        if (size() > 1 || instrumentation.measures() || closed) {
            return run(instrumentation, task, () -> {});
        }
        boolean claimed = Cores.claim(1);
        try {
            interconnect.flags().oversubscribed = false;
            interconnect.flags().sharing = false;
            interconnect.flags().onCaller = true;
            return List.of(task.apply(workers.get(0).started(instrumentation, 0)));
        } catch (Throwable thrown) {
            close();
            throw thrown;
        } finally {
            interconnect.flags().onCaller = false;
            Cores.release(claimed ? 1 : 0);
            resume();
        }
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task, Runnable observer) {
        if (closed) {
            throw new IllegalStateException("the solver is closed");
        }
        boolean coreEach = Cores.claim(size());
        boolean sharing = !coreEach || (!instrumentation.measures() && coldStart.sharesCoresWithJit(size()));
        AtomicInteger unfinished = new AtomicInteger(size());
        long start = System.nanoTime();
        try {
            if (Thread.currentThread().isInterrupted()) {
                cancel();
            }
            interconnect.flags().oversubscribed = !coreEach;
            interconnect.flags().sharing = sharing;
            interconnect.flags().queue = RunQueue.of(size());
            workers.forEach(worker -> worker.running = true);
            job = new Job(
                    task,
                    instrumentation,
                    !sharing && placement.pinned() && (size() > 1 || instrumentation.measures()),
                    System.nanoTime(),
                    Thread.currentThread(),
                    unfinished);
            wakeAll();
            await(unfinished, observer);
        } catch (Throwable fromObserver) {
            cancel();
            await(unfinished, () -> {});
            throw fromObserver;
        } finally {
            job = null;
            coldStart.ran(System.nanoTime() - start);
            Cores.release(coreEach ? size() : 0);
            resume();
            if (interconnect.flags().aborted) {
                close();
            }
        }
        rethrowFailure();
        List<T> results = new ArrayList<>();
        for (Worker worker : workers) {
            results.add((T) worker.result);
            worker.result = null;
        }
        return results;
    }

    @Override
    public void close() {
        closed = true;
        wakeAll();
        boolean interrupted = false;
        for (Worker worker : workers) {
            while (worker.thread.isAlive()) {
                try {
                    worker.thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void await(AtomicInteger unfinished, Runnable observer) {
        boolean interrupted = false;
        DeadlockDetector deadlock = new DeadlockDetector(interconnect, id -> workers.get(id).running);
        try {
            for (boolean finished = false; !finished; observer.run()) {
                if (Thread.interrupted()) {
                    interrupted = true;
                    cancel();
                }
                if (unfinished.get() > 0) {
                    LockSupport.parkNanos(this, WAKE_NANOS);
                }
                finished = unfinished.get() == 0;
                RunQueue queue = interconnect.flags().queue;
                if (!finished && queue != null) {
                    queue.widenIfStuck();
                }
                if (!finished && deadlock.found()) {
                    interconnect.flags().aborted = true;
                    wakeAll();
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void rethrowFailure() {
        for (Worker worker : workers) {
            Throwable failure = worker.failure;
            if (failure != null) {
                throw Rethrow.unchecked(failure);
            }
        }
        if (interconnect.flags().aborted) {
            throw MisuseException.disagreement("each waits for a message that no other will send");
        }
    }

    private void wakeAll() {
        workers.forEach(worker -> LockSupport.unpark(worker.thread));
    }

    /** A rank's thread. The caller reads its fields after the count of unfinished ranks has reached zero. */
    private final class Worker implements Runnable {
        private final int id;
        private final Thread thread;
        private @Nullable RingRank rank;
        private volatile boolean running;
        private @Nullable Object result;
        private @Nullable Throwable failure;
        private boolean pinned;

        Worker(int id) {
            this.id = id;
            this.thread = new RankThread(id, this, STACK_BYTES);
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void run() {
            // Remembering the counter and not the job lets an idle thread forget the task and what that holds.
            AtomicInteger last = null;
            while (!closed) {
                Job next = job;
                if (next == null || next.unfinished == last) {
                    next = null;
                    Thread.interrupted();
                    LockSupport.park(this);
                } else {
                    last = next.unfinished;
                    perform(next);
                }
            }
        }

        private void perform(Job next) {
            try {
                RankThread.workFor(next.caller);
                pin(next.pinned);
                interconnect.waitStrategy(id).awaitFirstTurn();
                result = next.task.apply(started(next.instrumentation, next.origin));
            } catch (WaitStrategy.Released released) {
                result = null;
            } catch (Throwable thrown) {
                failure = thrown;
                interconnect.flags().aborted = true;
                wakeAll();
            } finally {
                RankThread.workFor(null);
                interconnect.waitStrategy(id).endTurn();
                running = false;
                if (next.unfinished.decrementAndGet() == 0) {
                    LockSupport.unpark(next.caller);
                }
            }
        }

        private RingRank started(Instrumentation instrumentation, long origin) {
            if (rank == null) {
                rank = new RingRank(id, interconnect);
            }
            rank.start(instrumentation, new RankClock(System::nanoTime, origin, interconnect.waitStrategy(id)));
            return rank;
        }

        private void pin(boolean wanted) {
            if (wanted != pinned) {
                pinned = wanted
                        && Affinity.confineTo(placement.bindings().get(id).cpus());
                if (!wanted) {
                    Affinity.release();
                }
            }
        }
    }
}
