package org.pipekrylov.internal.fabric.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What one rank did in a run, without the arithmetic. No iterate depends on the network, so one log for each rank
 * fixes the run on every machine. That rank's thread writes it, and afterwards any may read it.
 *
 * <p>A step is the rank's own work up to and including its next part in a reduction or a halo exchange. All ranks take
 * those parts in the same order. Iterations repeat a few steps, so each distinct one is kept once.
 */
public final class OperationLog {
    /** What happened. Each has up to five numbers. */
    public enum Event {
        /** The numbers of a {@link Work}. */
        WORK,
        /** A count's number, and the amount. */
        COUNT,
        BEGIN_ITERATIONS,
        /** How many iterations have ended. */
        ITERATED,
        END_ITERATIONS,
        BEGIN_UPKEEP,
        END_UPKEEP,
        /** A reduction of so many values begins. */
        POST,
        /** Likewise a blocking one. */
        POST_BLOCKING,
        COLLECT,
        /** The exchange on a channel begins. */
        SEND,
        RECEIVE,
        FINISH;

        public static final Event[] ALL = values();
    }

    /** To whom a rank sends in one kind of halo exchange, and how many values. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Channel(int[] neighbours, int[] counts) {}

    /**
     * One call of a kernel.
     *
     * @param bytes those that it touches
     * @param operandBytes what the core handles. A vector that is read and written counts once, and a value that rows
     *     share counts for each of them
     * @param pollBytes after how many of its bytes the rank could poll, or 0 if it never does
     */
    public record Work(Phase phase, WorkKind kind, double bytes, double operandBytes, double pollBytes) {
        /** {@return the work of the event that starts at a place in a step} */
        public static Work at(double[] step, int at) {
            return new Work(
                    Phase.ALL.get((int) step[at + 1]),
                    WorkKind.ALL.get((int) step[at + 2]),
                    step[at + 3],
                    step[at + 4],
                    step[at + 5]);
        }
    }

    /** The numbers for each event, its own first. */
    public static final int WIDTH = 6;

    private final Map<Integer, Channel> channels = new HashMap<>();
    private double[][] distinct = new double[16][];
    private int distinctCount;

    /** An open hash table of the distinct steps' numbers plus one. */
    private int[] table = new int[32];

    private int[] steps = new int[256];
    private int length;
    private double[] open = new double[16 * WIDTH];
    private int filled;

    /** Notes a channel that this run uses. */
    public void describe(int number, Channel channel) {
        channels.put(number, channel);
    }

    public void add(Event event, double first) {
        add(event, first, 0);
    }

    public void add(Event event, double first, double second) {
        add(event, first, second, 0, 0, 0);
    }

    public void addWork(Phase phase, WorkKind kind, double bytes, double operandBytes, double pollBytes) {
        add(Event.WORK, phase.ordinal(), kind.ordinal(), bytes, operandBytes, pollBytes);
    }

    private void add(Event event, double first, double second, double third, double fourth, double fifth) {
        if (filled == open.length) {
            open = Arrays.copyOf(open, 2 * filled);
        }
        open[filled++] = event.ordinal();
        open[filled++] = first;
        open[filled++] = second;
        open[filled++] = third;
        open[filled++] = fourth;
        open[filled++] = fifth;
        if (event.compareTo(Event.POST) >= 0) {
            if (length == steps.length) {
                steps = Arrays.copyOf(steps, 2 * length);
            }
            steps[length++] = numberOfOpenStep();
            filled = 0;
        }
    }

    public int length() {
        return length;
    }

    public double[] step(int index) {
        return distinct[steps[index]];
    }

    /** {@return the work between the ends of the first and the last iteration} */
    public List<Work> workOfLaterIterations() {
        List<Work> work = new ArrayList<>();
        int whole = -1;
        for (int index = 0; index < length; index++) {
            double[] step = step(index);
            for (int at = 0; at < step.length; at += WIDTH) {
                Event event = Event.ALL[(int) step[at]];
                if (event == Event.ITERATED) {
                    whole = work.size();
                } else if (event == Event.WORK && whole >= 0) {
                    work.add(Work.at(step, at));
                }
            }
        }
        return work.subList(0, Math.max(0, whole));
    }

    public Channel channel(int number) {
        return Objects.requireNonNull(channels.get(number));
    }

    private int numberOfOpenStep() {
        int slot = slotOf(open, filled);
        if (table[slot] != 0) {
            return table[slot] - 1;
        }
        distinct[distinctCount] = Arrays.copyOf(open, filled);
        table[slot] = ++distinctCount;
        if (distinctCount == distinct.length) {
            distinct = Arrays.copyOf(distinct, 2 * distinctCount);
            table = new int[2 * distinct.length];
            for (int number = 0; number < distinctCount; number++) {
                table[slotOf(distinct[number], distinct[number].length)] = number + 1;
            }
        }
        return distinctCount - 1;
    }

    private int slotOf(double[] step, int size) {
        int hash = 0;
        for (int i = 0; i < size; i++) {
            hash = 31 * hash + (int) step[i];
        }
        for (int slot = (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(table.length - 1);
                ;
                slot = (slot + 1) & (table.length - 1)) {
            if (table[slot] == 0) {
                return slot;
            }
            double[] known = distinct[table[slot] - 1];
            if (Arrays.equals(known, 0, known.length, step, 0, size)) {
                return slot;
            }
        }
    }
}
