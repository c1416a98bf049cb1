package org.pipekrylov.internal.fabric.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Who sends to whom in an allreduce by recursive doubling.
 *
 * <p>With 2^k + e ranks, the even ranks below 2e first fold their values into their odd neighbours, sit out the k
 * stages, and get the result last. In each stage two partners add the same two numbers, so all get the same bits.
 */
public final class Butterfly {
    /**
     * Messages that travel side by side. A rank sends before it receives, and does each at most once.
     *
     * @param adds whether a receiver adds what it gets to what it has, or else takes it as the result
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Round(int[] from, int[] to, boolean adds) {}

    private Butterfly() {}

    public static List<Round> rounds(int ranks) {
        int core = Integer.highestOneBit(ranks);
        int extra = ranks - core;
        int[] even = IntStream.range(0, extra).map(pair -> 2 * pair).toArray();
        int[] odd = IntStream.range(0, extra).map(pair -> 2 * pair + 1).toArray();
        List<Round> rounds = new ArrayList<>();
        for (int distance = 1; distance < core; distance *= 2) {
            int[] from = new int[core];
            int[] to = new int[core];
            for (int member = 0; member < core; member++) {
                from[member] = rankOf(member, extra);
                to[member] = rankOf(member ^ distance, extra);
            }
            rounds.add(new Round(from, to, true));
        }
        if (extra > 0) {
            rounds.add(0, new Round(even, odd, true));
            rounds.add(new Round(odd, even, false));
        }
        return rounds;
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

    /** {@return the time of an allreduce, given that of a message from each rank to each other} */
    public static double nanos(int ranks, ToDoubleBiFunction<Integer, Integer> message) {
        double[] ready = new double[ranks];
        for (Round round : rounds(ranks)) {
            double[] sent = ready.clone();
            for (int each = 0; each < round.from.length; each++) {
                int from = round.from[each];
                int to = round.to[each];
                ready[to] = Math.max(ready[to], sent[from] + message.applyAsDouble(from, to));
            }
        }
        return Arrays.stream(ready).max().orElseThrow();
    }

    /** {@return the member of the stages that a rank is, or folds into, with so many ranks beyond a power of two} */
    public static int memberOf(int rank, int extra) {
        return rank < 2 * extra ? rank / 2 : rank - extra;
    }

    /** {@return the rank that takes a member's part in the stages} */
    public static int rankOf(int member, int extra) {
        return member < extra ? 2 * member + 1 : member + extra;
    }
}
