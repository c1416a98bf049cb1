package org.pipekrylov.internal.fabric;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Interruptions;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.Tape;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.measure.Recorder;

/**
 * What one rank has of the fabric: its ends of the links, its clock and its records. For that rank's thread.
 *
 * <p>Time is booked in laps. Whatever starts a phase first books the time since the last lap to the vector passes, so
 * the methods need no timing code.
 */
public final class Rank implements Reduction {
    private static final int REDUCTION_CHANNEL = 0;
    private static final int HALO_CHANNEL = 1;

    private final int id;
    private final Fabric fabric;
    private final Waiter waiter;
    private final List<Outbox> reductionOutboxes = new ArrayList<>();
    private final List<Outbox> haloOutboxes = new ArrayList<>();
    private final List<Inbox> inboxes = new ArrayList<>();
    private @Nullable Allreduce butterfly;
    private Meeting.@Nullable Seat seat;
    private Collective collective;
    private int inFlight;
    private final List<Tape.Channel> channels = new ArrayList<>();

    private WallClock clock;
    private @Nullable Tape tape;
    private Recorder recorder;

    private @Nullable Interruptions interruptions;

    private boolean timed;
    private boolean delayed;
    private double lastLap;

    Rank(int id, Fabric fabric) {
        this.id = id;
        this.fabric = fabric;
        this.waiter = fabric.waiter(id);
        this.clock = new WallClock(System::nanoTime, 0, waiter);
        this.recorder = Recorder.counting();
        this.collective = suitable(false);
    }

    /** {@return a rank without partners or a thread of its own, which never has to wait} */
    public static Rank alone(int width, int depth) {
        return new Rank(0, new Fabric(1, width, depth));
    }

    /** Starts a run, with fresh records. */
    void start(Conditions conditions, WallClock runClock) {
        if (inFlight > 0) {
            throw new IllegalStateException(inFlight + " reductions of the last run were never ended");
        }
        Network network = conditions.network();
        clock = runClock;
        delayed = network.delays();
        timed = delayed || conditions.measured();
        recorder = timed ? Recorder.timing(id, size(), conditions.tracing()) : Recorder.counting();
        tape = conditions.taped() ? new Tape(channels) : null;
        collective = suitable(timed);
        double perHop = network.reductionNanos() / Math.max(1, Butterfly.criticalHops(size()));
        reductionOutboxes.forEach(outbox -> outbox.reset(network, perHop, REDUCTION_CHANNEL));
        haloOutboxes.forEach(outbox -> outbox.reset(network, 0, HALO_CHANNEL));
        inboxes.forEach(inbox -> inbox.reset(network));
        collective.reset(network);
        interruptions = Interruptions.of(network.noise(), id);
        lastLap = timed ? clock.now() : 0;
    }

    public int id() {
        return id;
    }

    public int size() {
        return fabric.size();
    }

    public Reduction reduction() {
        return this;
    }

    @Override
    public void begin(double[] values, int count) {
        if (inFlight == fabric.depth()) {
            throw new IllegalStateException("at most " + inFlight + " reductions can be in flight");
        }
        inFlight++;
        count(Count.REDUCTIONS, 1);
        record(Tape.Event.POST, count);
        collective.post(values, count);
    }

    @Override
    public void end(double[] sums) {
        if (inFlight == 0) {
            throw new IllegalStateException("no reduction is in flight");
        }
        inFlight--;
        record(Tape.Event.COLLECT, 0);
        collective.collect(sums);
    }

    public Recorder recorder() {
        return recorder;
    }

    /** {@return whether a reduction has told all ranks that the user wants to stop} */
    public boolean stopAgreed() {
        return collective.stopAgreed();
    }

    public void count(Count what, double amount) {
        recorder.count(what, amount);
        if (tape != null) {
            tape.add(Tape.Event.COUNT, what.ordinal(), amount, 0);
        }
    }

    /** {@return the tape of the run, which this ends, or null if it was not recorded} */
    public @Nullable Tape takeTape() {
        record(Tape.Event.FINISH, 0);
        Tape taken = tape;
        tape = null;
        return taken;
    }

    /** Ends the set-up. Times and counts of iterations start here. */
    public void beginIterations() {
        recorder.beginIterations(lap(Phase.VECTOR));
        record(Tape.Event.BEGIN_ITERATIONS, 0);
    }

    /** Ends a stretch of one or more iterations. */
    public void iterated(int steps) {
        recorder.iterated(steps, lap(Phase.VECTOR));
        record(Tape.Event.ITERATED, steps);
    }

    public void endIterations() {
        lap(Phase.VECTOR);
        recorder.endIterations();
        record(Tape.Event.END_ITERATIONS, 0);
    }

    /** Starts work that is no part of a plain iteration. */
    public void beginUpkeep() {
        lap(Phase.VECTOR);
        recorder.beginUpkeep();
        record(Tape.Event.BEGIN_UPKEEP, 0);
    }

    public void endUpkeep() {
        lap(Phase.VECTOR);
        recorder.endUpkeep();
        record(Tape.Event.END_UPKEEP, 0);
    }

    /** Books the time since the last lap to a phase, and returns the time. */
    public double lap(Phase phase) {
        if (timed) {
            if (interruptions != null && Phase.WORK.contains(phase)) {
                double now = clock.now();
                clock.awaitUntil(now + interruptions.during(now - lastLap));
            }
            lapAt(phase, clock.now());
        }
        return lastLap;
    }

    /**
     * Accounts for work just done, by the bytes that it touched.
     *
     * @param pollBytes after how many of them it polls when a reduction wants that, or 0 if it never does
     */
    public void worked(Phase phase, double bytes, double pollBytes) {
        recorder.count(Count.bytesOf(phase), bytes);
        if (tape != null) {
            tape.add(Tape.Event.WORK, phase.ordinal(), bytes, pollBytes);
        }
    }

    /** {@return whether long work should be cut into chunks with a {@link #poll} after each} */
    public boolean wantsPolls() {
        return collective.wantsPolls();
    }

    /** Lets reductions in flight move on, in the middle of a phase. */
    public void poll(Phase working) {
        if (interruptions != null) {
            lap(working);
        }
        collective.poll(working);
    }

    /** Idles until an instant on this rank's clock. */
    public void idleUntil(double instant) {
        clock.awaitUntil(instant);
        lap(Phase.UPKEEP);
    }

    void record(Tape.Event event, int argument) {
        if (tape != null) {
            tape.add(event, argument);
        }
    }

    /** {@return the number of a new kind of halo exchange} All ranks add theirs in the same order. */
    int addChannel(Tape.Channel channel) {
        channels.add(channel);
        return channels.size() - 1;
    }

    void lapAt(Phase phase, double instant) {
        recorder.spent(phase, lastLap, instant);
        lastLap = instant;
    }

    Outbox outbox(Link link, boolean forReductions) {
        Outbox outbox = new Outbox(link, waiter, fabric.waiter(link.to));
        (forReductions ? reductionOutboxes : haloOutboxes).add(outbox);
        return outbox;
    }

    Inbox inbox(Link link) {
        Inbox inbox = new Inbox(link);
        inboxes.add(inbox);
        return inbox;
    }

    void pollWhileWaiting() {
        collective.pollWhileWaiting();
    }

    /** Makes the butterfly's rings only when they are first needed. */
    Allreduce allreduce() {
        if (butterfly == null) {
            butterfly = new Allreduce(this, fabric.schedules().of(id), fabric.width(), fabric.depth());
        }
        return butterfly;
    }

    WallClock clock() {
        return clock;
    }

    Waiter waiter() {
        return waiter;
    }

    boolean timed() {
        return timed;
    }

    boolean delayed() {
        return delayed;
    }

    private Collective suitable(boolean timedRun) {
        if (timedRun || !fabric.signals().crowded) {
            return allreduce();
        }
        if (seat == null) {
            seat = fabric.meeting().new Seat(id);
        }
        return seat;
    }
}
