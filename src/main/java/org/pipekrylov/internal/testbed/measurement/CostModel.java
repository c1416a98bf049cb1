package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.DoubleStream;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.measure.Schedule;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.value.Progress;

/**
 * What an iteration should cost, given one rank's work and G, the time of a reduction. Each reduction ends G after it
 * was posted, and costs what is left of that when the rank needs it. With V for the vector passes and S for a
 * preconditioner solve and a product, that comes to V + 2S + 3G for BiCGStab and V + 2 max(G, S) for p-BiCGStab.
 */
public final class CostModel {
    /** A reduction under way. */
    private static final class Flight {
        /** When it has got as far as it can without the rank. */
        final double stallsAt;

        /** The rest, which passes only while the rank waits for this or an earlier reduction. */
        double leftNanos;

        Flight(double stallsAt, double leftNanos) {
            this.stallsAt = stallsAt;
            this.leftNanos = leftNanos;
        }
    }

    private final double unattendedNanos;
    private final double attendedNanos;
    private final double overheadNanos;

    CostModel(Settings settings, Machine machine, double pureNanos) {
        int ranks = settings.rankCount();
        // Without progress, only the first hop travels while the rank works.
        unattendedNanos =
                pureNanos / (machine.progress() == Progress.NONE ? Math.max(1, Butterfly.criticalHops(ranks)) : 1);
        attendedNanos = pureNanos - unattendedNanos;
        overheadNanos = Math.min(
                pureNanos, Simulation.overheadNanos(ranks, settings.method().width(), machine));
    }

    /** {@return S, the time of one preconditioner solve and one product with its halo} */
    public static double hideableNanos(Profile work) {
        return (work.phaseNanos(Phase.SPMV) + work.phaseNanos(Phase.HALO) + work.phaseNanos(Phase.PRECONDITIONER))
                / work.perIteration(Counter.SPMVS);
    }

    /** {@return the median of the modelled times of some iterations} */
    double iterationNanos(Profile work) {
        return Samples.median(
                work.schedules().stream().flatMapToDouble(this::play).toArray());
    }

    private DoubleStream play(Schedule schedule) {
        DoubleStream.Builder iterations = DoubleStream.builder();
        Deque<Flight> inFlight = new ArrayDeque<>();
        double now = 0;
        // The oldest steps may have been dropped, and with them the start of an iteration or of a reduction.
        double start = Double.NaN;
        for (Schedule.Step step : schedule.steps()) {
            now += step.busyNanos();
            switch (step.event()) {
                case BEGIN -> start = now;
                case POST -> inFlight.add(new Flight(now + unattendedNanos, attendedNanos));
                case COLLECT -> now = inFlight.size() > step.count() ? collect(inFlight, now) : now;
                case ITERATED -> {
                    iterations.add((now - start) / step.count());
                    start = now;
                }
            }
        }
        return iterations.build().filter(nanos -> !Double.isNaN(nanos));
    }

    /** Returns when the oldest reduction ends, if the rank waits for it from an instant on. */
    private double collect(Deque<Flight> inFlight, double from) {
        Flight oldest = inFlight.remove();
        double end = Math.max(from + overheadNanos, Math.max(from, oldest.stallsAt) + oldest.leftNanos);
        for (Flight later : inFlight) {
            later.leftNanos = Math.max(0, later.leftNanos - Math.max(0, end - Math.max(from, later.stallsAt)));
        }
        return end;
    }
}
