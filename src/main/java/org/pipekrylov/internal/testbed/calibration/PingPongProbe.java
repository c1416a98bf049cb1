package org.pipekrylov.internal.testbed.calibration;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;

/** The time of a message at one level of the machine: two ranks send one number to and fro. */
public final class PingPongProbe implements Probe {
    /** What carries the number. */
    public enum Carrier {
        /** A word that one rank writes and the other watches, which is all that the hardware needs. */
        FLAG,
        /** The links that carry a solver's halos and reductions. */
        RING
    }

    /** One way each. */
    public static final int BATCH_MESSAGES = 100_000;

    /** Two cache lines, in longs, since processors fetch lines in pairs. */
    private static final int APART = 16;

    /** Some tens of microseconds. A longer wait may mean that the other rank needs this very core. */
    private static final int SPINS = 2048;

    private final Carrier carrier;
    private final PinnedRanks ranks;
    private final AtomicLongArray flags = new AtomicLongArray(3 * APART);

    /** By rank, and then by sender. */
    private final Halo[][] halos = new Halo[2][];

    /** The ranks are not pinned if the process has no two CPUs that meet at that level. */
    public PingPongProbe(Level level, Carrier carrier) {
        this.carrier = carrier;
        ranks = new PinnedRanks(2, level.pairIn(Cores.topology()), 1);
        ranks.run(rank -> halos[rank.id()] = new Halo[] {oneWay(rank, 0, 1), oneWay(rank, 1, 0)});
        JitWarmUp.untilQuiet(SingleProcess.INSTANCE, this::batch);
    }

    @Override
    public void batch() {
        long last = flags.get(APART);
        ranks.run(carrier == Carrier.RING ? rank -> byRing(halos[rank.id()]) : rank -> byFlag(rank.id(), last));
    }

    @Override
    public Map<Figure, Double> figures() {
        return ranks.conditions();
    }

    @Override
    public void close() {
        ranks.close();
    }

    /** {@return the message of one number between two ranks, in which any others have no part} */
    static Halo oneWay(Rank rank, int sender, int receiver) {
        return rank.halo(
                rank.id() == sender ? List.of(new Halo.Send(receiver, new int[] {0})) : List.of(),
                rank.id() == receiver ? List.of(new Halo.Receive(sender, 0, 1)) : List.of());
    }

    static void pass(Halo message, double[] number) {
        message.begin(number);
        message.end(number);
    }

    private static void byRing(Halo[] bySender) {
        double[] number = new double[1];
        for (int message = 0; message < BATCH_MESSAGES; message++) {
            pass(bySender[message % 2], number);
        }
    }

    private void byFlag(int id, long last) {
        AtomicLongArray words = flags;
        int own = APART * (1 + id);
        int other = APART * (2 - id);
        for (long trip = last + 1; trip <= last + BATCH_MESSAGES / 2; trip++) {
            if (id == 0) {
                words.setRelease(own, trip);
                await(words, other, trip);
            } else {
                await(words, other, trip);
                words.setRelease(own, trip);
            }
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    private static void await(AtomicLongArray words, int index, long value) {
        for (long attempt = 0; words.getAcquire(index) < value; attempt++) {
            if (attempt < SPINS) {
                Thread.onSpinWait();
            } else {
                Thread.yield();
            }
        }
    }
}
