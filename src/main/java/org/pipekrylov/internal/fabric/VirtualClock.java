package org.pipekrylov.internal.fabric;

import java.util.Arrays;
import org.pipekrylov.internal.measure.Phase;

/**
 * Simulated time: work advances it by the cost model, and a wait moves it to the deadline.
 *
 * <p>Whether a message has really reached its ring at a poll depends on the scheduler, and waiting for it there could
 * deadlock. So polls are only logged, and the reduction's end works out from the log when each stage was forwarded.
 */
final class VirtualClock implements Clock {
    private final WorkCost cost;
    private double now;

    /** Pairs of instants, in order, between which the rank looked at its links. */
    private double[] attention = new double[0];

    private int logged;

    VirtualClock(WorkCost cost) {
        this.cost = cost;
    }

    @Override
    public double now() {
        return now;
    }

    @Override
    public void worked(Phase phase, double bytes) {
        now += bytes * cost.nanosPerByte(phase);
    }

    @Override
    public void awaitUntil(double deadline) {
        now = Math.max(now, deadline);
    }

    @Override
    public boolean simulated() {
        return true;
    }

    @Override
    public void attended(double from, double to) {
        if (logged == attention.length) {
            attention = Arrays.copyOf(attention, Math.max(256, 2 * logged));
        }
        attention[logged++] = from;
        attention[logged++] = to;
    }

    @Override
    public void forgetBefore(double instant) {
        int first = firstEndingFrom(instant);
        logged -= first;
        System.arraycopy(attention, first, attention, 0, logged);
    }

    @Override
    public double handledAt(double instant) {
        int first = firstEndingFrom(instant);
        return Math.max(instant, first < logged ? attention[first] : now);
    }

    private int firstEndingFrom(double instant) {
        int pair = 0;
        while (pair < logged && attention[pair + 1] < instant) {
            pair += 2;
        }
        return pair;
    }
}
