package org.pipekrylov.internal.fabric.ring;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** What the ranks of a team share: the butterfly's links, the means to wake each other, and the signals. */
final class Fabric {
    private final Signals signals = new Signals();
    private final Waiter[] waiters;
    private final Schedules schedules;
    private final Meeting meeting;
    private final Mailboxes mailboxes;
    private final Map<Long, Link> halfTaken = new ConcurrentHashMap<>();
    private final int width;
    private final int depth;

    /** Joins ranks for reductions of up to {@code width} values, {@code depth} of them in flight. */
    Fabric(int ranks, int width, int depth) {
        this.width = width;
        this.depth = depth;
        this.schedules = new Schedules(ranks, width, depth);
        this.waiters = new Waiter[ranks];
        Arrays.setAll(waiters, rank -> new Waiter(signals, ranks));
        this.meeting = new Meeting(waiters, width, depth);
        this.mailboxes = new Mailboxes(ranks);
    }

    int size() {
        return waiters.length;
    }

    int width() {
        return width;
    }

    int depth() {
        return depth;
    }

    Signals signals() {
        return signals;
    }

    Schedules schedules() {
        return schedules;
    }

    /** {@return the link of a halo, which each of its two ends asks for once} */
    Link haloLink(int channel, int from, int to, int count) {
        long key = ((long) channel * Team.MAX_RANKS + from) * Team.MAX_RANKS + to;
        Link fresh = new Link(from, to, count, RingHalo.MESSAGES);
        Link first = halfTaken.putIfAbsent(key, fresh);
        return first == null ? fresh : Objects.requireNonNull(halfTaken.remove(key));
    }

    Mailboxes mailboxes() {
        return mailboxes;
    }

    Meeting meeting() {
        return meeting;
    }

    Waiter waiter(int rank) {
        return waiters[rank];
    }
}
