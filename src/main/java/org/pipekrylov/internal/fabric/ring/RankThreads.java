package org.pipekrylov.internal.fabric.ring;

import java.util.ArrayList;
import java.util.Collections;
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
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.RankThread;
import org.pipekrylov.internal.fabric.host.Affinity;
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

    /** While the ranks get on and nobody observes them, its sleeps double up to this. An interrupt ends one. */
    private static final long LONGEST_SLEEP_NANOS = 1_000_000_000;

    private static final Runnable NOBODY = () -> {};

    private enum Stage {
        SET_UP,
        SOLVE
    }

    private final Interconnect interconnect;
    private final Placement placement;

    private final Workers threads;

    /** Each is made by the thread that first runs it. */
    private final @Nullable RingRank[] ranks;

    private final boolean[] pinned;
    private volatile boolean closed;

    /** Starts ranks that can reduce up to {@code width} values at a time, with {@code depth} reductions in flight. */
    public RankThreads(int ranks, int width, int depth) {
        this(ranks, width, depth, Placement.of(Cores.topology(), ranks));
    }

    /** Likewise, on cores that the caller has chosen. */
    public RankThreads(int ranks, int width, int depth, Placement placement) {
        checkSize(ranks);

        this.placement = placement;
        interconnect = new Interconnect(ranks, width, depth);
        this.ranks = new RingRank[ranks];
        pinned = new boolean[ranks];
        threads = Workers.on(ranks, (id, work) -> new RankThread(id, work, STACK_BYTES));
        if (ranks > 1) {
            startThreads();
        }
    }

    /** All start before any is pinned, since a thread inherits the CPUs of the one that starts it. */
    private void startThreads() {
        AtomicInteger started = new AtomicInteger();
        try {
            threads.each(id -> started.incrementAndGet());
        } catch (OutOfMemoryError noThread) {
            close();
            throw new IllegalArgumentException(
                    "the system allows only " + started + " more threads, too few for " + size() + " ranks", noThread);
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
        for (boolean each : pinned) {
            if (!each) {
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

    /**
     * Ranks wait long in a set-up, and in a new JVM the JIT needs a core meanwhile. So they sleep, and are pinned only
     * where that keeps them near the memory that they first touch. That saves a fifth of a JVM's first solve.
     */
    @Override
    public <T> List<T> prepare(Function<Rank, T> task) {
        return size() == 1 ? run(Instrumentation.NONE, task) : run(Instrumentation.NONE, task, NOBODY, Stage.SET_UP);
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
            return run(instrumentation, task, NOBODY);
        }
        boolean claimed = Cores.claim(1);
        try {
            interconnect.flags().oversubscribed = false;
            interconnect.flags().sharing = false;

            interconnect.flags().onCaller = true;
            return List.of(task.apply(started(0, instrumentation, 0)));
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
    public <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task, Runnable observer) {
        return run(instrumentation, task, observer, Stage.SOLVE);
    }

    private <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task, Runnable observer, Stage stage) {
        if (closed) {
            throw new IllegalStateException("the solver is closed");
        }
        boolean coreEach = Cores.claim(size());

        try {
            if (Thread.currentThread().isInterrupted()) {
                cancel();
            }
            interconnect.flags().oversubscribed = !coreEach;
            interconnect.flags().sharing = !coreEach || stage == Stage.SET_UP;

            interconnect.flags().queue = RunQueue.of(size());
            boolean placed = stage == Stage.SOLVE || Cores.topology().domains().size() > 1;
            boolean pinning = coreEach && placed && placement.pinned() && (size() > 1 || instrumentation.measures());
            return new Run<>(instrumentation, task, observer, pinning).results();
        } finally {

            Cores.release(coreEach ? size() : 0);
            resume();
            if (interconnect.flags().aborted) {
                close();
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        threads.close();
    }

    private RingRank started(int id, Instrumentation instrumentation, long origin) {
        RingRank rank = ranks[id];
        if (rank == null) {
            rank = new RingRank(id, interconnect);
            ranks[id] = rank;
        }
        rank.start(instrumentation, new RankClock(System::nanoTime, origin, interconnect.waitStrategy(id)));
        return rank;
    }

    private void pin(int id, boolean wanted) {
        if (wanted != pinned[id]) {
            pinned[id] =
                    wanted && Affinity.confineTo(placement.bindings().get(id).cpus());
            if (!wanted) {
                Affinity.release();
            }
        }
    }

    /** One task on all ranks, and the caller's watch over them. */
    private final class Run<T> {
        private final Instrumentation instrumentation;
        private final Function<Rank, T> task;
        private final Runnable observer;
        private final boolean pinning;
        private final Thread caller = Thread.currentThread();
        private final long origin = System.nanoTime();
        private final List<T> results = new ArrayList<>(Collections.nCopies(size(), null));
        private final DeadlockDetector deadlock = new DeadlockDetector(interconnect);
        private @Nullable Throwable fromObserver;
        private boolean interrupted;
        private long sleepNanos;

        Run(Instrumentation instrumentation, Function<Rank, T> task, Runnable observer, boolean pinning) {
            this.instrumentation = instrumentation;
            this.task = task;
            this.observer = observer;
            this.pinning = pinning;
        }

        List<T> results() {
            try {
                threads.each(this::perform, this::watch);
            } finally {
                observe();
                if (interrupted) {
                    caller.interrupt();
                }
                rethrowFromObserver();
            }
            if (interconnect.flags().aborted) {
                throw MisuseException.disagreement("each waits for a message that no other will send");
            }
            return results;
        }

        private void perform(int id) {
            try {
                RankThread.workFor(caller);
                pin(id, pinning);
                interconnect.waitStrategy(id).awaitFirstTurn();
                results.set(id, task.apply(started(id, instrumentation, origin)));
            } catch (WaitStrategy.Released released) {
                // The rank that failed says why.
            } catch (Throwable thrown) {
                interconnect.abort();
                throw thrown;
            } finally {
                RankThread.workFor(null);
                interconnect.waitStrategy(id).endTurn();
                deadlock.finished(id);
            }
        }

        /** Looks after ranks that have not finished in one sleep, and sleeps again. */
        private void watch() {
            boolean calm = observer.equals(NOBODY);
            if (sleepNanos > 0) {
                RunQueue queue = interconnect.flags().queue;
                calm &= queue == null || !queue.widenIfStuck();
                if (deadlock.found()) {
                    interconnect.abort();
                }
                calm &= !deadlock.suspected();
            }
            if (Thread.interrupted()) {
                interrupted = true;
                cancel();
            }
            sleepNanos = calm && sleepNanos > 0 ? Math.min(2 * sleepNanos, LONGEST_SLEEP_NANOS) : WAKE_NANOS;
            LockSupport.parkNanos(RankThreads.this, sleepNanos);
            observe();
        }

        private void observe() {
            try {
                if (fromObserver == null) {
                    observer.run();
                }
            } catch (Throwable thrown) {
                fromObserver = thrown;
                cancel();
            }
        }

        private void rethrowFromObserver() {
            if (fromObserver != null) {
                throw Rethrow.unchecked(fromObserver);
            }
        }
    }
}
