package org.pipekrylov.internal.fabric.mpi;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.RankThread;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.Samples;

/** This process's one rank, on a thread of its own, so that the caller stays free to listen and to be interrupted. */
final class MpiRankGroup implements RankGroup {
    private static final long WAKE_MILLIS = 50;

    /** After a user's map has failed, so long a silence suggests that the others' maps wait for that one. */
    private static final long WINDING_DOWN_NANOS = 10_000_000_000L;

    private final MpiWorld world;

    /** Null on a process that takes no part. */
    private final @Nullable MpiRank rank;

    private final ExecutorService thread;
    private volatile boolean failed;

    MpiRankGroup(MpiWorld world, @Nullable MpiRank rank) {
        this.world = world;
        this.rank = rank;
        thread = Executors.newSingleThreadExecutor(task -> new RankThread(world.id(), task, 0));
    }

    @Override
    public <T> List<T> prepare(Function<Rank, T> task) {
        checkOpen();
        return world.together(() -> rank == null ? List.of() : List.of(task.apply(rank)));
    }

    @Override
    public <T> List<T> tryPrepare(Function<Rank, T> task) {
        return prepare(task);
    }

    /** MPI's buffers lie outside the heap. */
    @Override
    public Map<String, Long> heapBytes(IntStream haloMessages) {
        return Map.of();
    }

    @Override
    public <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task, Runnable observer) {
        checkOpen();
        world.barrier();
        int cores = Math.min(world.processPlacement().sharers(), Cores.available());
        boolean claimed = Cores.claim(cores);
        try {
            Thread caller = Thread.currentThread();
            Future<List<T>> result = thread.submit(() -> {
                RankThread.workFor(caller);
                return perform(instrumentation, task);
            });
            try {
                return await(result, observer);
            } catch (Throwable thrown) {
                // If the observer threw it, the rank must first stop.
                cancel();
                await(result, () -> {});
                throw thrown;
            }
        } finally {
            Cores.release(claimed ? cores : 0);
            resume();
        }
    }

    /** Ranks that do nothing but reduce stay aligned by themselves. */
    @Override
    public double pureReductionNanos(Instrumentation instrumentation, int width, boolean blocking, int repeats) {
        return world.max(run(Instrumentation.NONE, own -> {
                    double[] values = new double[width];
                    double[] times = new double[repeats];
                    own.sum(values, values, 1);
                    for (int repeat = 0; repeat < repeats; repeat++) {
                        long start = System.nanoTime();
                        if (blocking) {
                            own.sum(values, values, width);
                        } else {
                            own.begin(values, width);
                            own.end(values);
                        }
                        times[repeat] = (double) (System.nanoTime() - start);
                    }
                    return Samples.median(times);
                })
                .stream()
                .findFirst()
                .orElse(0.0));
    }

    @Override
    public boolean hadCoreEach() {
        return world.processPlacement().coreEach();
    }

    @Override
    public Placement placement() {
        return world.processPlacement().placement();
    }

    @Override
    public void cancel() {
        if (rank != null) {
            rank.cancel(true);
        }
    }

    @Override
    public void resume() {
        if (rank != null) {
            rank.cancel(false);
        }
    }

    @Override
    public void close() {
        if (rank != null && !thread.isShutdown()) {
            rank.free();
        }
        thread.shutdown();
    }

    private <T> List<T> perform(Instrumentation instrumentation, Function<Rank, T> task) {
        boolean compared = instrumentation.timed() && hadCoreEach();
        ClockSync clock = new ClockSync(world.comm());
        long offset = compared ? clock.offsetNanos() : 0;
        long start = System.nanoTime();
        long origin = instrumentation.timed() ? (long) world.max((double) (start + offset)) - offset : start;
        List<T> results = complete(() -> {
            if (rank == null) {
                return List.of();
            }
            rank.start(instrumentation, compared ? origin : start);
            return List.of(task.apply(rank));
        });
        if (rank != null && instrumentation.timed()) {
            rank.settle(compared ? 1 + (clock.offsetNanos() - offset) / (double) (System.nanoTime() - start) : 1);
        }
        return results;
    }

    /** Does this rank's work and meets the others. If any has failed, all close and throw. */
    private <T> T complete(Supplier<T> work) {
        boolean finished = false;
        try {
            T result = work.get();
            finished = true;
            if (failure() == null) {
                world.barrier();
                return result;
            }
        } catch (Throwable thrown) {
            throw fail(thrown, finished);
        }
        throw fail(Objects.requireNonNull(failure()).thrown(), true);
    }

    private RuntimeException fail(Throwable thrown, boolean finished) {
        MpiRank.Failure earlier = failure();
        if (earlier != null && !earlier.thrown().equals(thrown)) {
            thrown.addSuppressed(earlier.thrown());
        }
        failed = true;
        try {
            return world.failRun(thrown, rank, finished);
        } finally {
            close();
        }
    }

    private void checkOpen() {
        if (thread.isShutdown()) {
            throw new IllegalStateException("the solver is closed");
        }
    }

    private MpiRank.@Nullable Failure failure() {
        return rank == null ? null : rank.failure();
    }

    private void abortIfStuck() {
        MpiRank.Failure failure = failure();
        if (failure != null && !failed && System.nanoTime() - failure.nanoTime() > WINDING_DOWN_NANOS) {
            world.abort(failure.thrown());
        }
    }

    private <T> T await(Future<T> result, Runnable observer) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    T value = result.get(WAKE_MILLIS, TimeUnit.MILLISECONDS);
                    observer.run();
                    return value;
                } catch (TimeoutException running) {
                    abortIfStuck();
                    observer.run();
                } catch (InterruptedException e) {
                    interrupted = true;
                    cancel();
                }
            }
        } catch (ExecutionException e) {
            throw Rethrow.unchecked(Objects.requireNonNull(e.getCause()));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
