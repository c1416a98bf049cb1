package org.pipekrylov.internal.fabric.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.model.LinkCost;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;

/**
 * When some messages arrive that travel side by side: those of a halo exchange, or of a round of the butterfly.
 *
 * <p>A node has one link to the others, which its ranks share. A message takes it for the gap or for the time of its
 * bytes, whichever is longer, on the way out and again on the way in. Messages queue there in the order of their times.
 */
final class MessageRound {
    final int[] from;
    final int[] to;

    /** The caller sets each message's departure, and {@link #carry} turns that into its arrival. */
    final double[] times;

    private final LinkCost[] costs;
    private final int[][] leaving;
    private final int[][] entering;
    private final double jitterNanos;
    private final SplittableRandom jitter;

    /** The stream tells this round's jitter from that of the others. */
    MessageRound(int[] from, int[] to, Machine machine, IntFunction<LinkCost> costOf, int stream) {
        this.from = from;
        this.to = to;
        times = new double[from.length];
        costs = new LinkCost[from.length];
        Arrays.setAll(costs, costOf);
        leaving = queues(from, machine);
        entering = queues(to, machine);
        jitterNanos = machine.noise().jitterNanos();
        jitter = machine.noise().stream(-1, stream);
    }

    LinkCost cost(int message) {
        return costs[message];
    }

    /** Carries messages of the given numbers of values, each of which is delayed by some more time. */
    void carry(IntUnaryOperator counts, double extraNanos) {
        queueAt(leaving, counts);
        // All take equally long to their first byte, so a wait on the way in is the same as a later departure.
        queueAt(entering, counts);
        for (int message = 0; message < times.length; message++) {
            times[message] += costs[message].transitNanos(counts.applyAsInt(message)) + extraNanos;
            if (jitterNanos > 0) {
                times[message] += Noise.exponential(jitter, jitterNanos);
            }
        }
    }

    private void queueAt(int[][] links, IntUnaryOperator counts) {
        for (int[] queue : links) {
            sortByTime(queue);
            double free = 0;
            for (int message : queue) {
                times[message] = Math.max(times[message], free);
                free = times[message] + costs[message].occupancyNanos(counts.applyAsInt(message));
            }
        }
    }

    /** Returns the messages between nodes, by the node at one of their ends, wherever two or more can meet. */
    private int[][] queues(int[] ends, Machine machine) {
        int size = machine.ranksPerNode();

        Map<Integer, IntArrayList> byNode = new HashMap<>();
        for (int message = 0; message < ends.length; message++) {
            if (from[message] / size != to[message] / size
                    && machine.hierarchy().linksNodes()
                    && costs[message].occupancyNanos(2) > 0) {
                byNode.computeIfAbsent(ends[message] / size, node -> new IntArrayList())
                        .addInt(message);
            }
        }
        return byNode.values().stream()
                .filter(queue -> queue.size() > 1)
                .map(IntArrayList::toIntArray)
                .toArray(int[][]::new);
    }

    /** By insertion, since the order is much the same as the last time. */
    private void sortByTime(int[] queue) {
        for (int next = 1; next < queue.length; next++) {
            int message = queue[next];
            int place = next;
            for (; place > 0 && times[queue[place - 1]] > times[message]; place--) {
                queue[place] = queue[place - 1];
            }
            queue[place] = message;
        }
    }
}
