package org.pipekrylov.internal.fabric;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/**
 * All that methods and operators have of the fabric: reductions, halos, and the records of time and work. A transport
 * supplies the messages and the clock. For that rank's thread.
 *
 * <p>All ranks must make the same calls in the same order, and all get the same bits from a reduction. Time is charged
 * in laps. Whatever starts a phase first charges the time since the last lap to the vector passes, so the methods need
 * no timing code. The calls of a {@link Communicator} are for the set-up only.
 */
public abstract class Rank implements Communicator {
    private final int id;
    private final int size;
    private final int depth;
    private Recorder recorder = Recorder.counting();
    private @Nullable OperationLog log;
    private boolean timed;
    private boolean preconditioning;
    private double lastLap;
    private int inFlight;
    private int callHash;
    private int channels;
    private long runs;

    /** Makes one of some ranks, which may have up to {@code depth} reductions in flight. */
    protected Rank(int id, int size, int depth) {
        this.id = id;
        this.size = size;
        this.depth = depth;
    }

    @Override
    public final int id() {
        return id;
    }

    @Override
    public final int size() {
        return size;
    }

    /** Posts the first {@code count} values for a global sum. They are copied. */
    public final void begin(double[] values, int count) {
        announce(OperationLog.Event.POST, count);
        post(values, count);
        recorder.schedule().posted();
    }

    /** Waits for the oldest reduction in flight and stores its sums. */
    public final void end(double[] sums) {
        conclude();
        collect(sums);
        recorder.schedule().collected();
    }

    /** A blocking reduction, which may be in place. No other may be in flight. */
    public final void sum(double[] values, double[] sums, int count) {
        count(Counter.BLOCKING_REDUCTIONS, 1);
        announce(OperationLog.Event.POST_BLOCKING, count);
        conclude();
        reduce(values, sums, count);
        recorder.schedule().posted();
        recorder.schedule().collected();
    }

    /** {@return a new kind of exchange} All ranks make theirs in the same order, with sends and receives that match. */
    public final Halo halo(List<Halo.Send> sends, List<Halo.Receive> receives) {
        int channel = channels++;
        OperationLog.Channel messages = new OperationLog.Channel(
                sends.stream().mapToInt(Halo.Send::to).toArray(),
                sends.stream().mapToInt(send -> send.positions().length).toArray());
        Halo exchange = connect(channel, sends, receives);
        return new Halo() {
            private long lastRun = -1;

            @Override
            public void begin(double[] vector) {
                if (lastRun != runs) {
                    lastRun = runs;
                    exchange.startRun();
                    if (log != null) {
                        log.describe(channel, messages);
                    }
                }
                count(Counter.HALOS, 1);
                record(OperationLog.Event.SEND, channel);
                agreeOn(~channel);
                exchange.begin(vector);
            }

            @Override
            public void end(double[] vector) {
                record(OperationLog.Event.RECEIVE, channel);
                exchange.end(vector);
            }
        };
    }

    /** Adds something to this rank's {@link #callHash}, which every rank must add at the same point. */
    public final void agreeOn(int value) {
        callHash = 31 * callHash + value + 1;
    }

    /**
     * {@return a hash of all that this rank has communicated in this run} Messages carry it, to expose a disagreement.
     */
    public final int callHash() {
        return callHash;
    }

    /** {@return whether a reduction has told all ranks that the user wants to stop} */
    public abstract boolean stopAgreed();

    /** Throws what a user's map threw: at once, or else when the run ends, with this rank {@link #failed} till then. */
    public void fail(Throwable thrown) {
        throw Rethrow.unchecked(thrown);
    }

    /** {@return whether this rank only goes through the motions, so that all can stop together} */
    public boolean failed() {
        return false;
    }

    /** {@return whether long work should be cut into chunks with a {@link #poll} after each} */
    public abstract boolean wantsPolls();

    /** Lets reductions in flight move on, in the middle of a phase. */
    public abstract void poll(Phase working);

    public final Recorder recorder() {
        return recorder;
    }

    /** {@return whether this run reads the clock} */
    public final boolean timed() {
        return timed;
    }

    public final void count(Counter counted, double amount) {
        Counter what = preconditioning && counted == Counter.SPMVS ? Counter.PRECONDITIONER_SPMVS : counted;
        recorder.count(what, amount);
        if (log != null) {
            log.add(OperationLog.Event.COUNT, what.ordinal(), amount);
        }
    }

    /** Accounts for a plain loop over vectors, or in a product over irregular rows. */
    public final void worked(Phase phase, double bytes, double pollBytes) {
        worked(
                phase,
                phase == Phase.SPMV ? WorkKind.IRREGULAR_PRODUCTS : WorkKind.VECTOR_PASSES,
                bytes,
                bytes,
                pollBytes);
    }

    /** Accounts for {@linkplain OperationLog.Work work} just done. */
    public final void worked(Phase phase, WorkKind kind, double bytes, double operandBytes, double pollBytes) {
        Phase charged = chargedTo(phase);
        recorder.count(Counter.bytesOf(charged), bytes);
        if (log != null) {
            log.addWork(charged, kind, bytes, operandBytes, pollBytes);
        }
    }

    /** Charges the time since the last lap to a phase, and returns the time. */
    public final double lap(Phase kind) {
        if (timed) {
            Phase phase = chargedTo(kind);
            lapAt(phase, endOfLap(phase, lastLap));
        }
        return lastLap;
    }

    /** Charges the time from the last lap to an instant that has passed. */
    public final void lapAt(Phase phase, double instant) {
        recorder.spent(phase, lastLap, instant);
        lastLap = instant;
    }

    /** Starts a preconditioner solve. Until its end, all computing is charged to that. */
    public final void beginPreconditioner() {
        lap(Phase.VECTOR);
        count(Counter.PRECONDITIONER_SOLVES, 1);
        preconditioning = true;
    }

    public final void endPreconditioner() {
        lap(Phase.PRECONDITIONER);
        preconditioning = false;
    }

    /** Ends the set-up. Times and counts of iterations start here. */
    public final void beginIterations() {
        recorder.beginIterations(lap(Phase.VECTOR));
        record(OperationLog.Event.BEGIN_ITERATIONS, 0);
    }

    /** Ends a stretch of one or more iterations. */
    public final void iterated(int steps) {
        recorder.iterated(steps, lap(Phase.VECTOR));
        record(OperationLog.Event.ITERATED, steps);
    }

    public final void endIterations() {
        lap(Phase.VECTOR);
        recorder.endIterations();
        record(OperationLog.Event.END_ITERATIONS, 0);
    }

    /** Starts work that is no part of a plain iteration. */
    public final void beginUpkeep() {
        lap(Phase.VECTOR);
        recorder.beginUpkeep();
        record(OperationLog.Event.BEGIN_UPKEEP, 0);
    }

    public final void endUpkeep() {
        lap(Phase.VECTOR);
        recorder.endUpkeep();
        record(OperationLog.Event.END_UPKEEP, 0);
    }

    /** {@return the log of the run, which this ends, or null if it was not recorded} */
    public final @Nullable OperationLog takeLog() {
        record(OperationLog.Event.FINISH, 0);
        OperationLog taken = log;
        log = null;
        return taken;
    }

    /** Starts a run, with fresh records. */
    protected final void startRecording(Instrumentation instrumentation) {
        if (inFlight > 0) {
            throw new IllegalStateException(inFlight + " reductions of the last run were never ended");
        }
        timed = instrumentation.timed();
        recorder = timed ? Recorder.timing(id, size, instrumentation.tracing()) : Recorder.counting();
        log = instrumentation.logged() ? new OperationLog() : null;
        runs++;
        callHash = 0;
        preconditioning = false;
        lastLap = timed ? endOfLap(Phase.UPKEEP, 0) : 0;
    }

    /** {@return the time, in nanoseconds since the start of the run, once a phase that began at an instant is over} */
    protected abstract double endOfLap(Phase phase, double start);

    protected abstract void post(double[] values, int count);

    protected abstract void collect(double[] sums);

    protected void reduce(double[] values, double[] sums, int count) {
        post(values, count);
        collect(sums);
    }

    protected abstract Halo connect(int channel, List<Halo.Send> sends, List<Halo.Receive> receives);

    private Phase chargedTo(Phase phase) {
        return preconditioning && (phase == Phase.VECTOR || phase == Phase.SPMV) ? Phase.PRECONDITIONER : phase;
    }

    private void announce(OperationLog.Event kind, int count) {
        if (inFlight == depth) {
            throw new IllegalStateException("at most " + depth + " reductions can be in flight");
        }
        inFlight++;
        agreeOn(count);
        count(Counter.REDUCTIONS, 1);
        record(kind, count);
    }

    private void conclude() {
        if (inFlight == 0) {
            throw new IllegalStateException("no reduction is in flight");
        }
        inFlight--;
        record(OperationLog.Event.COLLECT, 0);
    }

    private void record(OperationLog.Event event, int argument) {
        if (log != null) {
            log.add(event, argument);
        }
    }
}
