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

    private final List<List<Step>> schedules = new ArrayList<>();

    /** Makes the links for reductions of up to {@code width} values, {@code depth} of them in flight. */
    ButterflySchedule(int ranks, int width, int depth) {
        for (int rank = 0; rank < ranks; rank++) {
            schedules.add(new ArrayList<>());
        }
        for (Butterfly.Round round : Butterfly.rounds(ranks)) {
            Link[] links = new Link[round.from().length];
            for (int i = 0; i < links.length; i++) {
                links[i] = new Link(round.from()[i], round.to()[i], width, messages(ranks, width, depth));
                schedules.get(links[i].from).add(new Step(Action.SEND, links[i]));
            }
            for (Link link : links) {
                schedules.get(link.to).add(new Step(round.adds() ? Action.ADD : Action.REPLACE, link));
            }
        }
    }

    /** {@return the heap that the links take} */
    static long bytes(int ranks, int width, int depth) {
        long links = 0;
        for (Butterfly.Round round : Butterfly.rounds(ranks)) {
            links += round.from().length;
        }
        return links * Link.bytes(width, messages(ranks, width, depth));
    }

    List<Step> of(int rank) {
        return schedules.get(rank);
    }

    /**
     * A rank that has ended a reduction may post {@code depth} more before its partner has read anything. More room
     * than that saves time on real cores, since a sender reads its partner's position once in each round of the ring.
     */
    private static int messages(int ranks, int width, int depth) {
        return Math.max(2 * depth, ranks <= SPINNING_RANKS ? ROOMY_VALUES / (width + 3) * 2 : 0);
    }
}
