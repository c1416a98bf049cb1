package org.pipekrylov.internal.fabric.measure;

/**
 * One rank's trace: intervals of time, each a phase, a reduction's flight or an iteration. When it is full it counts
 * what it drops, so recording never allocates or blocks. For one thread; read it after the run.
 */
public final class Trace {
    /**
     * The kind of a span from the last rank's posting of a reduction until its result is available. Phases go by their
     * ordinal.
     */
    public static final int FLIGHT = Phase.COUNT;

    /** The kind of a span from this rank's own posting of a reduction until its flight, which is the next span. */
    public static final int POSTED = FLIGHT + 1;

    /** The kind of a span that is one iteration, or several that are timed together. */
    public static final int ITERATION = POSTED + 1;

    final byte[] kinds;
    private final double[] starts;
    private final double[] ends;
    private int size;
    long dropped;

    Trace(int capacity) {
        kinds = new byte[capacity];
        starts = new double[capacity];
        ends = new double[capacity];
    }

    void addFlight(double posted, double underWay, double available) {
        if (posted < underWay) {
            add(POSTED, posted, underWay);
        }
        add(FLIGHT, underWay, available);
    }

    void add(int kind, double start, double end) {
        if (kinds.length == 0 || (end <= start && kind < FLIGHT)) {
            return;
        }
        if (kind < FLIGHT && size > 0 && kinds[size - 1] == kind && ends[size - 1] == start) {
            ends[size - 1] = end;
        } else if (size == kinds.length) {
            dropped++;
        } else {
            kinds[size] = (byte) kind;
            starts[size] = start;
            ends[size++] = end;
        }
    }

    /**
     * {@return a copy in which each of some stretches of exposed time, in ascending order, is imbalance} It has room
     * for as many flights.
     */
    Trace withImbalance(double[] from, double[] to, int count) {
        Trace copy = new Trace(size == 0 ? 0 : size + 4 * Math.min(size, count));
        copy.dropped = dropped;
        for (int span = 0, next = 0; span < size; span++) {
            double start = starts[span];
            for (; kinds[span] == Phase.EXPOSED.ordinal() && next < count && from[next] < ends[span]; next++) {
                copy.add(kinds[span], start, from[next]);
                copy.add(Phase.IMBALANCE.ordinal(), from[next], to[next]);
                start = to[next];
            }
            copy.add(kinds[span], start, ends[span]);
        }
        return copy;
    }

    public int size() {
        return size;
    }

    public long dropped() {
        return dropped;
    }

    public int kind(int span) {
        return Math.min(kinds[span], ITERATION);
    }

    /** {@return how many iterations a span of the kind {@link #ITERATION} holds} */
    public int iterations(int span) {
        return kinds[span] - ITERATION + 1;
    }

    public double start(int span) {
        return starts[span];
    }

    public double end(int span) {
        return ends[span];
    }
}
