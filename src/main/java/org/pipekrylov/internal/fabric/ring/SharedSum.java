package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Machine;

/**
 * The allreduce of ranks that share cores and are not timed. There each stage of the butterfly would put a thread to
 * sleep. So the ranks leave their values in one place, and the last to come adds them up in the butterfly's order,
 * which gives the same bits.
 */
final class SharedSum {
    /** One reduction. A slot is used again only after every rank has collected it and posted a later one. */
    private static final class Slot {
        final double[][] shares;
        final int[] callHashes;
        final AtomicInteger present = new AtomicInteger();

        /** The number of the last reduction that was summed here, counted from 1. */
        volatile long done;

        Slot(int ranks) {
            shares = new double[ranks][];
            callHashes = new int[ranks];
        }
    }

    private final WaitStrategy[] waitStrategies;
    private final int width;
    private final Slot[] slots;
    private final Butterfly.Round[] rounds;

    SharedSum(WaitStrategy[] waitStrategies, int width, int depth) {
        this.waitStrategies = waitStrategies;
        this.width = width;
        this.rounds = Butterfly.rounds(waitStrategies.length).toArray(Butterfly.Round[]::new);
        slots = new Slot[2 * depth];
        Arrays.setAll(slots, slot -> new Slot(waitStrategies.length));
    }

    /** One rank's place. For that rank's thread. */
    final class Participant implements Allreduce {
        private final int id;
        private final int[] counts = new int[slots.length];
        private long posted;
        private long collected;
        private boolean stopAgreed;
        private boolean maximising;

        Participant(int id) {
            this.id = id;
            for (Slot slot : slots) {
                slot.shares[id] = new double[width + 1];
            }
        }

        @Override
        public void reset(Machine machine) {
            stopAgreed = false;
        }

        @Override
        public void post(double[] values, int count, int callHash) {
            int index = (int) (posted++ % slots.length);
            Slot slot = slots[index];
            counts[index] = count;
            slot.callHashes[id] = callHash;
            System.arraycopy(values, 0, slot.shares[id], 0, count);
            slot.shares[id][count] = waitStrategies[id].cancelled() ? 1 : 0;
            if (slot.present.incrementAndGet() == waitStrategies.length) {
                for (int other = 0; other < waitStrategies.length; other++) {
                    if (slot.callHashes[other] != callHash) {
                        throw MisuseException.disagreement(
                                "ranks " + id + " and " + other + " posted different reductions");
                    }
                }
                sum(slot.shares, count + 1, maximising);
                slot.present.set(0);
                slot.done = posted;
                for (WaitStrategy waitStrategy : waitStrategies) {
                    waitStrategy.wake();
                }
            }
        }

        @Override
        public void collect(double[] sums) {
            int index = (int) (collected++ % slots.length);
            Slot slot = slots[index];
            await(collected);
            double[] totals = slot.shares[slot.shares.length - 1];
            System.arraycopy(totals, 0, sums, 0, counts[index]);
            stopAgreed |= totals[counts[index]] > 0;
        }

        @Override
        public void maximise(double[] values, int count, int callHash) {
            maximising = true;
            post(values, count, callHash);
            collect(values);
            maximising = false;
        }

        @Override
        public boolean stopAgreed() {
            return stopAgreed;
        }

        /** No rank needs more from this one before it posts, and each sends its halo right after. */
        @Override
        public void awaitPosted() {
            if (posted > collected) {
                await(posted);
            }
        }

        /** Waits for the sums of a reduction, by its number. */
        private void await(long number) {
            Slot slot = slots[(int) ((number - 1) % slots.length)];
            for (int attempt = 0; slot.done < number; attempt = Math.max(attempt, attempt + 1)) {
                waitStrategies[id].awaitWakeUp(attempt);
            }
        }
    }

    /** Follows only the messages that lead to the last rank, whose share becomes the sums. */
    private void sum(double[][] shares, int count, boolean maximising) {
        int stride = 1;
        for (Butterfly.Round round : rounds) {
            boolean stage = round.from().length == Integer.highestOneBit(shares.length);
            for (int message = stage ? stride - 1 : 0;
                    round.adds() && message < round.from().length;
                    message += stage ? 2 * stride : 1) {
                Allreduce.combine(shares[round.from()[message]], shares[round.to()[message]], count, maximising);
            }
            stride *= stage ? 2 : 1;
        }
    }
}
