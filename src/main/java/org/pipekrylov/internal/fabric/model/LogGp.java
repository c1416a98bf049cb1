package org.pipekrylov.internal.fabric.model;

/**
 * The modelled cost of a message on one kind of link.
 *
 * @param oneWayNanos from the start of sending 8 bytes to the end of receiving them: L + 2o
 * @param overheadNanos o, the part of that for which the sender, and again the receiver, is busy
 * @param gapNanos g, the least time between two departures on one link
 * @param nanosPerByte G, for each byte after the first 8
 */
public record LogGp(double oneWayNanos, double overheadNanos, double gapNanos, double nanosPerByte)
        implements LinkCost {
    /** Nothing is added to what the rings really cost. */
    static final LogGp FREE = new LogGp(0, 0, 0, 0);

    /** {@return this link with another one-way time} The two overheads are part of it, so they shrink to fit. */
    public LogGp withOneWay(double nanos) {
        return new LogGp(nanos, Math.min(overheadNanos, nanos / 2), Math.min(gapNanos, nanos), nanosPerByte);
    }

    LogGp slowed(double factor) {
        return new LogGp(factor * oneWayNanos, factor * overheadNanos, factor * gapNanos, factor * nanosPerByte);
    }

    @Override
    public double sendNanos(int doubles) {
        return overheadNanos;
    }

    @Override
    public double receiveNanos(int doubles) {
        return overheadNanos;
    }

    @Override
    public boolean packs() {
        return false;
    }

    @Override
    public double occupancyNanos(int doubles) {
        return Math.max(gapNanos, transitNanos(doubles) - oneWayNanos);
    }

    @Override
    public double transitNanos(int doubles) {
        return oneWayNanos + Math.max(0, doubles - 1) * (double) Double.BYTES * nanosPerByte;
    }

    /**
     * A record's own {@code equals} would leave this class in a cache of the JDK's, and so keep its loader reachable.
     */
    boolean free() {
        return oneWayNanos == 0 && overheadNanos == 0 && gapNanos == 0 && nanosPerByte == 0;
    }
}
