package org.pipekrylov.internal.testbed.node.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Scaling;
import org.pipekrylov.internal.testbed.node.Study;

/** What the simpler measurements of a study imply for the others. Each is absent if what it needs was not measured. */
record Limits(Study study) {
    /** With less than so many times the caches in use, those serve too much for the memory to set a limit. */
    private static final int TIMES_THE_CACHES = 2;

    /** {@return the time of an allreduce in which each message takes what one took at its level} */
    OptionalDouble butterflyNanos(Arrangement placement, int ranks, Carrier carrier) {
        Topology topology = study.node().topology();
        List<Core> cores = placement.cores(topology, ranks);
        double[] byLevel = Arrays.stream(Level.values())
                .mapToDouble(
                        level -> mean(new Point.Message(level, carrier)::equals).orElse(Double.NaN))
                .toArray();
        double nanos = Butterfly.nanos(ranks, (from, to) -> {
            Level level = cores.isEmpty() ? Level.NODE : Level.between(topology, cores.get(from), cores.get(to));
            return byLevel[level.ordinal()];
        });
        return nanos > 0 ? OptionalDouble.of(nanos) : OptionalDouble.empty();
    }

    /** {@return the time that an iteration's bytes take at the triad's bandwidth, unless caches hold them} */
    OptionalDouble memoryNanos(Point.Iteration point) {
        Topology topology = study.node().topology();
        int ranks = point.ranks();
        long caches = topology.cacheBytesOf(Arrangement.SPREAD.cores(topology, ranks));
        if (point.scaling() == Scaling.STRONG_SMALL
                || ranks * mean(point, Figure.BYTES_HELD) < TIMES_THE_CACHES * (double) caches) {
            return OptionalDouble.empty();
        }
        return mean(other -> other instanceof Point.Bandwidth triad
                        && triad.placement() == Arrangement.SPREAD
                        && triad.ranks() == ranks)
                .map(rate -> OptionalDouble.of(1e9 * ranks * mean(point, Figure.BYTES_MOVED) / rate))
                .orElse(OptionalDouble.empty());
    }

    private double mean(Point point, Figure figure) {
        return ForkValues.of(study, point, fork -> fork.figure(figure)).mean();
    }

    private Optional<Double> mean(Predicate<Point> wanted) {
        return study.plan().stream()
                .filter(wanted)
                .map(point -> ForkValues.of(study, point))
                .filter(values -> values.count() > 0)
                .map(ForkValues::mean)
                .findFirst();
    }
}
