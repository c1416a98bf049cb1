package org.pipekrylov.internal.fabric;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.host.Placement;

/**
 * The ranks that this process runs, each on a thread of its own: all of them, or over MPI one. One thread at a time may
 * give them a task; any may {@link #cancel}. Results come in the order of the ranks.
 */
public interface RankGroup extends AutoCloseable {
    /** Runs a task of the set-up, in which ranks talk only through {@link Rank#exchange}. */
    <T> List<T> prepare(Function<Rank, T> task);

    /**
     * Likewise, but the ranks outlive what the task throws. No rank may wait for a message from one that has thrown.
     */
    <T> List<T> tryPrepare(Function<Rank, T> task);

    /** {@return the heap that the transport needs, by purpose, with halo messages of so many values} */
    Map<String, Long> heapBytes(IntStream haloMessages);

    /**
     * Runs a task on every rank. An interrupt of the calling thread cancels, and stays set.
     *
     * @param observer run by the calling thread now and then, and once at the end. If it throws, the run is cancelled
     *     and the exception passed on
     */
    <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task, Runnable observer);

    default <T> List<T> run(Instrumentation instrumentation, Function<Rank, T> task) {
        return run(instrumentation, task, () -> {});
    }

    /** {@return G on the wall clock: the median time of a reduction that aligned ranks await at once} */
    double pureReductionNanos(Instrumentation instrumentation, int width, boolean blocking, int repeats);

    /** {@return whether each rank had a core to itself in the last run, without which wall times mean nothing} */
    boolean hadCoreEach();

    /** {@return where the ranks of all processes were pinned in the last run, if all of them were} */
    Placement placement();

    /** Asks the ranks to stop the run in progress, or else the next. Injected delays are cut short. */
    void cancel();

    /** Takes back a {@link #cancel} that no run has used. */
    void resume();

    /** Ends the threads. No run may be in progress. */
    @Override
    void close();
}
