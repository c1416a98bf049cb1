package org.pipekrylov.internal.fabric;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.model.Butterfly;

/**
 * The walk of processes through the {@link Butterfly} in set-up. Each talks to one partner for each doubling of their
 * number. MPI's own reduction may give them different bits, and its all-to-all needs room for all of them.
 */
public record ButterflyRouter(int id, int size, Swap swap) {
    /** Gives a partner a message, and returns the one that it gives. */
    public interface Swap {
        Message with(int partner, Message own);
    }

    /** A number on its way is three ints: to whom, from whom, and itself. */
    private static final int NOTE = 3;

    /** {@return at each index, everyone's values combined} The order of two operands must not matter. */
    public double[] reduce(double[] own, DoubleBinaryOperator operator) {
        BinaryOperator<Message> combine = (one, other) -> {
            double[] values = new double[own.length];
            Arrays.setAll(values, k -> operator.applyAsDouble(one.doubles()[k], other.doubles()[k]));
            return Message.ofDoubles(values);
        };
        return walk(Message.ofDoubles(own.clone()), (held, wanted) -> held, combine)
                .doubles();
    }

    /**
     * {@return the numbers that others have for this process, by sender} It takes those for others, by receiver. Each
     * stage carries a number one bit nearer to its receiver, as in Fox's crystal router.
     */
    public Map<Integer, Integer> deliver(Map<Integer, Integer> outgoing) {
        int[] notes = outgoing.entrySet().stream()
                .flatMapToInt(each -> IntStream.of(each.getKey(), id, each.getValue()))
                .toArray();
        int[] arrived = walk(Message.ofInts(notes), ButterflyRouter::notesFor, ButterflyRouter::joined)
                .ints();
        Map<Integer, Integer> incoming = new HashMap<>();
        for (int note = 0; note < arrived.length; note += NOTE) {
            incoming.put(arrived[note + 1], arrived[note + 2]);
        }
        return incoming;
    }

    /** Takes how to pick from a message what some processes need, and how to make one message of two. */
    private Message walk(Message own, BiFunction<Message, IntPredicate, Message> part, BinaryOperator<Message> join) {
        int core = Integer.highestOneBit(size);
        int extra = size - core;
        int member = Butterfly.memberOf(id, extra);
        if (Butterfly.rankOf(member, extra) != id) {
            swap.with(id + 1, own);
            return swap.with(id + 1, Message.ofInts());
        }
        Message held = member < extra ? join.apply(own, swap.with(id - 1, Message.ofInts())) : own;
        for (int distance = 1; distance < core; distance *= 2) {
            int bit = distance;
            IntPredicate beyond = to -> ((Butterfly.memberOf(to, extra) ^ member) & bit) != 0;
            Message came = swap.with(Butterfly.rankOf(member ^ bit, extra), part.apply(held, beyond));
            held = join.apply(part.apply(held, beyond.negate()), came);
        }
        if (member < extra) {
            swap.with(id - 1, part.apply(held, to -> to != id));
        }
        return part.apply(held, to -> to == id);
    }

    private static Message notesFor(Message notes, IntPredicate receivers) {
        return Message.ofInts(IntStream.range(0, notes.ints().length)
                .filter(k -> receivers.test(notes.ints()[k - k % NOTE]))
                .map(k -> notes.ints()[k])
                .toArray());
    }

    private static Message joined(Message one, Message other) {
        return Message.ofInts(IntStream.concat(Arrays.stream(one.ints()), Arrays.stream(other.ints()))
                .toArray());
    }
}
