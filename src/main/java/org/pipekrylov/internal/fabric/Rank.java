package org.pipekrylov.internal.fabric;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.measure.Recorder;

/**
 * What one rank has of the fabric: its ends of the links, its clock and its records. For that rank's thread.
 *
 * <p>Time is booked in laps. Whatever starts a phase first books the time since the last lap to the vector passes, so
 * the methods need no timing code.
 */
public final class Rank {
    private static final int REDUCTION_CHANNEL = 0;
    private static final int HALO_CHANNEL = 1;
    private static final int INTERRUPTIONS = -1;

    private final int id;
    private final Fabric fabric;
    private final Waiter waiter;
    private final List<Outbox> reductionOutboxes = new ArrayList<>();
    private final List<Outbox> haloOutboxes = new ArrayList<>();
    private final List<Inbox> inboxes = new ArrayList<>();
    private final Allreduce allreduce;
    private Clock clock;
    private Recorder recorder;
    private Noise noise = Noise.NONE;
    private @Nullable SplittableRandom interruptions;
    private double workUntilInterruption;
    private boolean timed;
    private boolean delayed;
    private double lastLap;

    Rank(int id, Fabric fabric) {
        this.id = id;
        this.fabric = fabric;
        this.waiter = fabric.waiter(id);
        this.clock = new WallClock(System::nanoTime, 0, waiter);
        this.recorder = new Recorder(id, Team.MAX_RANKS, 0);
        this.allreduce = new Allreduce(this, fabric.butterfly().schedule(id), fabric.width(), fabric.depth());
    }

    /** {@return a rank without partners or a thread of its own, which never has to wait} */
    public static Rank alone(int width, int depth) {
        return new Rank(0, new Fabric(1, width, depth));
    }

    /** Starts a run, with fresh records. */
    void start(Conditions conditions, Clock runClock) {
        Network network = conditions.network();
        clock = runClock;
        delayed = network.delays() || conditions.simulated();
        timed = delayed || conditions.measured();
        // Small records where only counts are wanted keep a short solve cheap.
        recorder = new Recorder(id, timed ? size() : Team.MAX_RANKS, conditions.spansPerRank());
        double perHop = network.reductionNanos() / Math.max(1, Butterfly.criticalHops(size()));
        reductionOutboxes.forEach(outbox -> outbox.reset(network, perHop, REDUCTION_CHANNEL));
        haloOutboxes.forEach(outbox -> outbox.reset(network, 0, HALO_CHANNEL));
        inboxes.forEach(inbox -> inbox.reset(network));
        allreduce.reset(network);
        noise = network.noise();
        interruptions = noise.interrupts() ? noise.stream(id, INTERRUPTIONS) : null;
        workUntilInterruption = interruptions == null ? 0 : nextInterruption(interruptions);
        lastLap = timed ? clock.now() : 0;
    }

    public int id() {
        return id;
    }

    public int size() {
        return fabric.size();
    }

    public Reduction reduction() {
        return allreduce;
    }

    public Recorder recorder() {
        return recorder;
    }

    /** {@return whether a reduction has told all ranks that the user wants to stop} */
    public boolean stopAgreed() {
        return allreduce.stopAgreed();
    }

    public void count(Count what, double amount) {
        recorder.count(what, amount);
    }

    /** Books the time since the last lap to a phase, and returns the time. */
    public double lap(Phase phase) {
        if (timed) {
            if (interruptions != null && Phase.WORK.contains(phase)) {
                sufferInterruptions(interruptions);
            }
            lapAt(phase, clock.now());
        }
        return lastLap;
    }

    /** Accounts for work just done, by the bytes that it touched. */
    public void worked(Phase phase, double bytes) {
        recorder.count(Count.bytesOf(phase), bytes);
        clock.worked(phase, bytes);
    }

    /** {@return whether long work should be cut into chunks with a {@link #poll} after each} */
    public boolean wantsPolls() {
        return allreduce.wantsPolls();
    }

    /** Lets reductions in flight move on, in the middle of a phase. */
    public void poll(Phase working) {
        if (interruptions != null) {
            lap(working);
        }
        allreduce.poll(working);
    }

    /** Idles until an instant on this rank's clock. */
    public void idleUntil(double instant) {
        clock.awaitUntil(instant);
        lap(Phase.UPKEEP);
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

    Allreduce allreduce() {
        return allreduce;
    }

    Clock clock() {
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

    private void sufferInterruptions(SplittableRandom random) {
        double now = clock.now();
        double lost = 0;
        workUntilInterruption -= now - lastLap;
        while (workUntilInterruption < 0) {
            lost += noise.interruptionNanos();
            workUntilInterruption += nextInterruption(random);
        }
        if (lost > 0) {
            clock.awaitUntil(now + lost);
        }
    }

    private double nextInterruption(SplittableRandom random) {
        return Noise.exponential(random, 1e9 / noise.interruptionsPerSecond());
    }
}
