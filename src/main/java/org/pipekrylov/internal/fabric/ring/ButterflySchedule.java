package org.pipekrylov.internal.fabric.ring;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.fabric.model.Butterfly;

/** The links of the {@link Butterfly}, and in which order each rank uses them. */
final class ButterflySchedule {
    /** What a rank does with a link. */
    enum Action {
        SEND,
        ADD,
        REPLACE
    }

    /** One line of a rank's schedule. */
    record Step(Action action, Link link) {}

    /** Up to so many ranks may be spinning on cores of their own. */
    private static final int SPINNING_RANKS = 512;

    private static final int ROOMY_VALUES = 100;

    private ButterflySchedule() {}

    /** {@return a rank's steps} Each rank asks once, and so finds its links. */
    static List<Step> of(int rank, Interconnect interconnect) {
        int core = Integer.highestOneBit(interconnect.size());
        int extra = interconnect.size() - core;
        boolean paired = rank < 2 * extra;
        if (paired && rank % 2 == 0) {
            return List.of(
                    step(Action.SEND, rank, rank + 1, interconnect),
                    step(Action.REPLACE, rank + 1, rank, interconnect));
        }
        List<Step> steps = new ArrayList<>();
        if (paired) {
            steps.add(step(Action.ADD, rank - 1, rank, interconnect));
        }
        for (int distance = 1; distance < core; distance *= 2) {
            int partner = Butterfly.rankOf(Butterfly.memberOf(rank, extra) ^ distance, extra);
            steps.add(step(Action.SEND, rank, partner, interconnect));
            steps.add(step(Action.ADD, partner, rank, interconnect));
        }
        if (paired) {
            steps.add(step(Action.SEND, rank, rank - 1, interconnect));
        }
        return steps;
    }

    /** {@return the heap that the links take, for reductions of up to {@code width} values, {@code depth} at a time} */
    static long bytes(int ranks, int width, int depth) {
        int core = Integer.highestOneBit(ranks);
        long links = (long) core * Integer.numberOfTrailingZeros(core) + 2L * (ranks - core);
        return links * Link.bytes(width, messages(ranks, width, depth));
    }

    private static Step step(Action action, int from, int to, Interconnect interconnect) {
        int messages = messages(interconnect.size(), interconnect.width(), interconnect.depth());
        return new Step(
                action, interconnect.meet(Interconnect.BUTTERFLY, new Link(from, to, interconnect.width(), messages)));
    }

    /**
     * A rank that has ended a reduction may post {@code depth} more before its partner has read anything. More room
     * than that saves time on real cores, since a sender reads its partner's position once in each round of the ring.
     */
    private static int messages(int ranks, int width, int depth) {
        return Math.max(2 * depth, ranks <= SPINNING_RANKS ? ROOMY_VALUES / (width + 3) * 2 : 0);
    }
}
