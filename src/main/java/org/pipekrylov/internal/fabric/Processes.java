package org.pipekrylov.internal.fabric;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Supplier;

/**
 * The processes that work on one system, as one of them sees them. All must make the same calls in the same order, and
 * so may decide only on what all know. Nothing here is for an iteration.
 */
public interface Processes {
    /** {@return this JVM alone, whose ranks are threads} */
    static Processes alone() {
        return SingleProcess.JVM;
    }

    /** Work that may fail on some processes and not on others. */
    interface Step<T, E extends Exception> {
        T run() throws E;
    }

    int id();

    int size();

    Transport transport();

    /** {@return every process's parcel, in order} */
    List<Message> gather(Message own);

    /** Sends parcels to some processes, and returns those that came, by sender. */
    SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing);

    /** {@return at each place, the largest value of any process} */
    double[] largest(double... own);

    /** Runs a step. If it throws anywhere, all processes throw what the first of those threw. */
    <T, E extends Exception> T together(Step<T, E> step) throws E;

    /** {@return whether this is the process that prints and writes} */
    default boolean leads() {
        return id() == 0;
    }

    default double max(double own) {
        return largest(own)[0];
    }

    default double min(double own) {
        return -max(-own);
    }

    default boolean any(boolean own) {
        return max(own ? 1 : 0) > 0;
    }

    /** {@return every process's number, in order} */
    default long[] each(long own) {
        return gather(Message.ofDoubles((double) own)).stream()
                .mapToLong(parcel -> (long) parcel.doubles()[0])
                .toArray();
    }

    default long sum(long own) {
        return Arrays.stream(each(own)).sum();
    }

    /** Throws unless every process has the same text. */
    default void requireSame(String what, String own) {
        double[] hashes = largest(own.hashCode(), -(double) own.hashCode());
        if (hashes[0] == -hashes[1]) {
            return;
        }
        String leaders = fromLeader(() -> Message.ofText(own)).text();
        together(() -> {
            if (!own.equals(leaders)) {
                throw new IllegalArgumentException("all processes need the same " + what + ", but process 0 has "
                        + leaders + " and process " + id() + " has " + own);
            }
            return own;
        });
    }

    /** {@return the leader's parcel} Only the leader is asked for one. */
    default Message fromLeader(Supplier<Message> parcel) {
        return gather(leads() ? parcel.get() : Message.ofInts()).get(0);
    }
}
