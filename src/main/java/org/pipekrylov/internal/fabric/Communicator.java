package org.pipekrylov.internal.fabric;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One of some ranks or processes that exchange messages outside the iterations. All of them must make the same calls in
 * the same order, and each call waits for all.
 */
public interface Communicator {
    int id();

    int size();

    /** {@return everyone's message, in order} Unlike the other calls, it takes room for each of them in a process. */
    List<Message> gather(Message own);

    /** {@return a table made from everyone's message} It is made once in each process, whose ranks share it. */
    default <T> T gather(Message own, Function<List<Message>, T> table) {
        return table.apply(gather(own));
    }

    /** Sends messages to some of the others, and returns those that came, by sender. */
    SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing);

    /** {@return everyone's value, in order} */
    default double[] gather(double own) {
        return gather(Message.ofDoubles(own)).stream()
                .mapToDouble(message -> message.doubles()[0])
                .toArray();
    }

    /** {@return the leader's message} Only the leader is asked for one. */
    default Message broadcast(Supplier<Message> message) {
        return gather(leads() ? message.get() : Message.ofInts()).get(0);
    }

    /** {@return whether this is the one that prints and writes} */
    default boolean leads() {
        return id() == 0;
    }

    /** {@return at each index, the largest of everyone's values} */
    double[] maxima(double... own);

    /** {@return at each index, the sum of everyone's values} They are added by the butterfly, on any transport. */
    double[] totals(double... own);

    default long total(long own) {
        return (long) totals((double) own)[0];
    }

    default double max(double own) {
        return maxima(own)[0];
    }

    default double min(double own) {
        return -max(-own);
    }

    default boolean any(boolean own) {
        return max(own ? 1 : 0) > 0;
    }
}
