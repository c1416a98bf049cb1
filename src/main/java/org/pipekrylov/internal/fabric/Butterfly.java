package org.pipekrylov.internal.fabric;

import java.util.ArrayList;
import java.util.List;

/**
 * Who sends to whom in an allreduce by recursive doubling.
 *
 * <p>With 2^k + e ranks, the even ranks below 2e first fold their values into their odd neighbours, sit out the k
 * stages, and get the result last. In each stage two partners add the same two numbers, so all get the same bits.
 */
public final class Butterfly {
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

    private final List<List<Step>> schedules = new ArrayList<>();

    /** Makes the links for reductions of up to {@code width} values, {@code depth} of them in flight. */
    Butterfly(int ranks, int width, int depth) {
        for (int rank = 0; rank < ranks; rank++) {
            schedules.add(new ArrayList<>());
        }
        int messages = messages(ranks, width, depth);
        int core = Integer.highestOneBit(ranks);
        int extra = ranks - core;
        for (int pair = 0; pair < extra; pair++) {
            join(new Link(2 * pair, 2 * pair + 1, width, messages), Action.ADD);
        }
        for (int distance = 1; distance < core; distance *= 2) {
            List<Link> stage = new ArrayList<>();
            for (int member = 0; member < core; member++) {
                stage.add(new Link(rankOf(member, extra), rankOf(member ^ distance, extra), width, messages));
            }
            stage.forEach(link -> schedules.get(link.from).add(new Step(Action.SEND, link)));
            stage.forEach(link -> schedules.get(link.to).add(new Step(Action.ADD, link)));
        }
        for (int pair = 0; pair < extra; pair++) {
            join(new Link(2 * pair + 1, 2 * pair, width, messages), Action.REPLACE);
        }
    }

    /**
     * {@return the most messages that follow one another in an allreduce} The hop in and the hop out lie on one path of
     * full length only if two folding members differ in every bit, which takes more than half of them.
     */
    public static int criticalHops(int ranks) {
        int core = Integer.highestOneBit(ranks);
        int stages = Integer.numberOfTrailingZeros(core);
        int extra = ranks - core;
        return extra == 0 ? stages : stages + (2 * extra > core ? 2 : 1);
    }

    /** {@return the heap that the links take} */
    static long bytes(int ranks, int width, int depth) {
        int core = Integer.highestOneBit(ranks);
        long links = (long) core * Integer.numberOfTrailingZeros(core) + 2L * (ranks - core);
        return links * Link.bytes(width, messages(ranks, width, depth));
    }

    List<Step> schedule(int rank) {
        return schedules.get(rank);
    }

    private void join(Link link, Action onArrival) {
        schedules.get(link.from).add(new Step(Action.SEND, link));
        schedules.get(link.to).add(new Step(onArrival, link));
    }

    /**
     * A rank that has ended a reduction may post {@code depth} more before its partner has read anything. More room
     * than that saves time on real cores, since a sender reads its partner's position once in each round of the ring.
     */
    private static int messages(int ranks, int width, int depth) {
        return Math.max(2 * depth, ranks <= SPINNING_RANKS ? ROOMY_VALUES / (width + 3) * 2 : 0);
    }

    private static int rankOf(int member, int extra) {
        return member < extra ? 2 * member + 1 : member + extra;
    }
}
