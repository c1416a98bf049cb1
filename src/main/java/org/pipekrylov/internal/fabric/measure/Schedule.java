package org.pipekrylov.internal.fabric.measure;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The order in which a rank posts and collects reductions and ends iterations, and the time that it is busy in between.
 * That tells which work can hide which reduction. It keeps the latest steps, and is for one thread.
 */
public final class Schedule {
    /** What a rank does after some work. */
    public enum Event {
        /** Iterations begin. */
        BEGIN,
        POST,
        COLLECT,
        /** Some iterations have ended. */
        ITERATED
    }

    /**
     * Some work, and what follows it.
     *
     * @param busyNanos all the time since the step before, except that in reductions
     * @param count the iterations that have ended, or else the reductions that are then in flight
     */
    public record Step(double busyNanos, Event event, int count) {}

    private static final List<Event> EVENTS = List.of(Event.values());

    final Samples busy;
    final Samples events;
    private double busyNanos;
    private int inFlight;

    Schedule(Samples busy, Samples events) {
        this.busy = busy;
        this.events = events;
    }

    void spent(Phase phase, double nanos) {
        busyNanos += phase == Phase.EXPOSED || phase == Phase.IMBALANCE ? 0 : nanos;
    }

    void begun() {
        add(Event.BEGIN, inFlight);
    }

    public void posted() {
        add(Event.POST, ++inFlight);
    }

    public void collected() {
        add(Event.COLLECT, --inFlight);
    }

    void iterated(int iterations) {
        add(Event.ITERATED, iterations);
    }

    /** {@return the steps that were kept, oldest first} */
    public List<Step> steps() {
        double[] nanos = busy.kept();
        double[] codes = events.kept();
        return IntStream.range(0, nanos.length)
                .mapToObj(step -> new Step(
                        nanos[step], EVENTS.get((int) codes[step] % EVENTS.size()), (int) codes[step] / EVENTS.size()))
                .toList();
    }

    private void add(Event event, int count) {
        busy.add(busyNanos);
        events.add(count * EVENTS.size() + event.ordinal());
        busyNanos = 0;
    }
}
