package org.pipekrylov.internal.fabric.mpi;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.DeferredImbalance;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.value.Progress;

/**
 * A rank that is a process. Its reductions are {@code MPI_Allreduce} or {@code MPI_Iallreduce}, unless the
 * {@link AllreduceCheck} has failed. For its thread.
 */
final class MpiRank extends Rank {
    /**
     * One more value travels with each reduction. It sums a hash of each rank's calls, and this for each stop
     * request.
     */
    private static final long STOP = 1L << 36;

    /** A reduction between its begin and its end. */
    private static final class Pending {
        final NativeBuffer localSums;
        final NativeBuffer sums;
        final Requests request;
        int count;
        int hash;
        boolean done;
        double posted;
        double overheadNanos;
        double knownAt;

        Pending(MpiComm comm, int width, int parts) {
            localSums = new NativeBuffer(Double.BYTES * (width + 1L));
            sums = new NativeBuffer(Double.BYTES * (width + 1L) * parts);
            request = comm.requests(1);
        }
    }

    /** What a user's map threw, and when this rank last heard from the others. */
    record Failure(Throwable thrown, long nanoTime) {}

    private final MpiWorld world;
    private final MpiComm comm;
    private final boolean ownCore;
    private final boolean gathers;
    private final Pending[] pendings;
    private final HaloBuffers haloBuffers;
    private @Nullable DeferredImbalance deferredImbalance;

    /** How many reductions have begun, how many of them are known to be done, and how many have ended. */
    private long begun;

    private long done;
    private long ended;
    private boolean polls;
    private boolean stopAgreed;
    private long origin;
    private volatile boolean cancelled;
    private volatile @Nullable Failure failure;

    /** A hash of the reductions and halos so far. */
    private int traffic;

    private int openHalos;

    MpiRank(MpiWorld world, MpiComm comm, int width, int depth, boolean gathers) {
        super(comm.id(), comm.size(), depth);
        this.world = world;

        this.comm = comm;
        this.ownCore = world.processPlacement().coreEach();
        this.gathers = gathers;
        haloBuffers = new HaloBuffers(comm);
        pendings = new Pending[depth];
        Arrays.setAll(pendings, slot -> new Pending(comm, width, gathers ? comm.size() : 1));
    }

    /** Starts a run whose time 0 is at a reading of this process's clock. */
    void start(Instrumentation instrumentation, long originNanos) {
        origin = originNanos;
        polls = instrumentation.machine().progress() == Progress.POLL;
        stopAgreed = false;
        if (instrumentation.timed() && deferredImbalance == null) {
            deferredImbalance = new DeferredImbalance();
        }
        startRecording(instrumentation);
    }

    /** Completes the records of a timed run, during which the common clock ran at some rate of this one's. */
    void settle(double rate) {
        Objects.requireNonNull(deferredImbalance).settle(recorder(), rate, world::maxima);
    }

    void cancel(boolean wanted) {
        cancelled = wanted;
    }

    boolean ownCore() {
        return ownCore;
    }

    @Nullable
    Failure failure() {
        return failure;
    }

    void haloBegun(int tag) {
        traffic = 31 * traffic - tag;
        openHalos++;
    }

    void haloEnded() {
        openHalos--;
        heard();
    }

    /** {@return a number that all ranks share if they have posted the same messages, and ended their halos} */
    double traffic() {
        return openHalos == 0 ? traffic : 0x1p32 + id();
    }

    /** Awaits the reductions in flight, which all ranks must have posted. */
    void drain() {
        while (done < begun) {
            pending(done++).request.await(false);
        }
    }

    /**
     * A process that left the run would be waited for in vain. So this one asks all to stop, and plays on till then.
     */
    @Override
    public void fail(Throwable thrown) {
        failure = new Failure(thrown, System.nanoTime());
    }

    @Override
    public boolean failed() {
        return failure != null;
    }

    /** Gives back the memory outside the heap. No message may be under way. */
    void free() {
        haloBuffers.close();
        for (Pending pending : pendings) {
            pending.localSums.close();
            pending.sums.close();
            pending.request.close();
        }
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        return world.exchange(outgoing);
    }

    @Override
    public List<Message> gather(Message own) {
        return world.gather(own);
    }

    @Override
    public double[] maxima(double... own) {
        return world.maxima(own);
    }

    @Override
    public double[] totals(double... own) {
        return world.totals(own);
    }

    @Override
    public boolean stopAgreed() {
        return stopAgreed;
    }

    @Override
    public boolean wantsPolls() {
        return polls && done < begun;
    }

    @Override
    public void poll(Phase working) {
        if (wantsPolls()) {
            double from = lap(working);
            Pending pending = pending(done);
            pending.done = pending.request.test();
            done += pending.done ? 1 : 0;
            pending.knownAt = lap(Phase.EXPOSED);
            pending.overheadNanos += pending.knownAt - from;
        }
    }

    @Override
    protected double endOfLap(Phase phase, double start) {
        return (double) (System.nanoTime() - origin);
    }

    @Override
    protected void post(double[] values, int count) {
        Pending pending = load(values, count);
        long in = pending.localSums.address(0);
        long out = pending.sums.address(0);

        long request = pending.request.address(0);
        if (gathers) {
            comm.beginGather(in, out, count + 1, comm.constants().doubles(), request);
        } else {
            comm.beginSum(in, out, count + 1, request);
        }
        pending.overheadNanos = lap(Phase.EXPOSED) - pending.posted;
    }

    @Override
    protected void collect(double[] sums) {
        double from = lap(Phase.VECTOR);
        Pending pending = pending(ended);
        if (!pending.done) {
            pending.request.await(ownCore);
        }
        unload(pending, sums, from);
    }

    /** Where ranks share cores, and times are void anyway, a blocking call could spin away a whole time slice. */
    @Override
    protected void reduce(double[] values, double[] sums, int count) {
        if (!ownCore || gathers) {
            super.reduce(values, sums, count);
            return;
        }
        Pending pending = load(values, count);
        comm.sum(pending.localSums.address(0), pending.sums.address(0), count + 1);
        unload(pending, sums, pending.posted);
    }

    @Override
    protected Halo connect(int channel, List<Halo.Send> sends, List<Halo.Receive> receives) {
        return new MpiHalo(this, comm, haloBuffers, channel, sends, receives);
    }

    private Pending load(double[] values, int count) {
        Pending pending = pending(begun++);
        pending.posted = lap(Phase.VECTOR);
        pending.overheadNanos = 0;
        pending.done = false;
        pending.count = count;
        traffic = 31 * traffic + count + 1;
        pending.hash = (callHash() * 0x9E3779B9) >>> Short.SIZE;
        for (int i = 0; i < count; i++) {
            pending.localSums.putDouble(i, values[i]);
        }
        pending.localSums.putDouble(count, (double) (pending.hash + (cancelled || failed() ? STOP : 0)));
        return pending;
    }

    private void unload(Pending pending, double[] sums, double from) {
        done = Math.max(done, ++ended);
        heard();
        for (int i = 0; i < pending.count; i++) {
            sums[i] = total(pending, i);
        }
        long signals = (long) total(pending, pending.count);
        if (signals % STOP != (long) pending.hash * size()) {
            throw MisuseException.disagreement("they posted different reductions"
                    + (gathers || size() <= 2
                            ? ""
                            : ", or MPI gave them different bits of a sum, which " + AllreduceCheck.VARIABLE
                                    + "=gathered rules out"));
        }
        stopAgreed |= signals >= STOP;
        double to = lap(Phase.EXPOSED);
        if (deferredImbalance != null && timed() && recorder().inPlainIteration()) {
            deferredImbalance.add(pending.posted, pending.overheadNanos, from, to, pending.done ? pending.knownAt : to);
        }
    }

    private void heard() {
        Failure earlier = failure;
        if (earlier != null) {
            fail(earlier.thrown());
        }
    }

    private double total(Pending pending, int value) {
        double total = pending.sums.getDouble(value);
        for (int rank = 1; gathers && rank < size(); rank++) {
            total += pending.sums.getDouble(rank * (pending.count + 1) + value);
        }
        return total;
    }

    private Pending pending(long number) {
        return pendings[(int) (number % pendings.length)];
    }
}
