package org.pipekrylov.internal.testbed.node;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.node.Point.Part;

/** Studies whose results come from formulas, and say so. No machine was measured. */
public final class MadeUpRuns {
    public static final String NOTE = "made-up results, of no real machine";

    /** Two sockets of four NUMA domains, each with two caches of eight cores with two hardware threads. */
    public static final Topology BIG = new Topology(
            IntStream.range(0, 128)
                    .mapToObj(core -> new Core(core / 64, core / 16, core / 8 * 8, List.of(core, core + 128)))
                    .toList(),
            256,
            512 << 20);

    public static final Topology SMALL =
            new Topology(List.of(new Core(0, 0, 0, List.of(0)), new Core(0, 0, 0, List.of(1))), 2, 32 << 20);

    /** By level. A bare flag takes half of it. */
    private static final double[] MESSAGE_NANOS = {40, 100, 300, 400, 700};

    private MadeUpRuns() {}

    /** {@return a study of all parts that has no results yet} */
    public static Study planned(Topology topology, Effort effort) {
        return new Study(
                "2020-01-01T00:00Z",
                "bin/benchmark node",
                NOTE,
                new NodeDescription(topology, Map.of("cpu", "Made-up CPU", "jdk", "17"), List.of("-Xmx192g")),
                effort.forks(),
                new StudyPlan(topology, topology.domains().size(), 192L << 30, effort, List.of(Part.values())).points(),
                List.of(),
                Map.of());
    }

    /** {@return a planned study with all its forks, whose times are each multiplied by a factor} */
    public static Study measured(Study planned, ToDoubleFunction<Point> factor) {
        List<Fork> forks = new ArrayList<>();
        for (int round = 0; round < planned.rounds(); round++) {
            planned.plan()
                    .forEach(point -> forks.add(fork(planned.node().topology(), point, factor.applyAsDouble(point))));
        }
        return planned.with(forks, Map.of());
    }

    /** {@return factors whose logarithms are normal, with some deviation} */
    public static ToDoubleFunction<Point> noise(long seed, double deviation) {
        Random random = new Random(seed);
        return point -> Math.exp(deviation * random.nextGaussian());
    }

    /** Saves a study by the way that a real one takes. */
    public static Study saved(Path file, Study planned) throws IOException {
        return new StudyRun(planned, Effort.QUICK, file)
                .run(point -> json(fork(planned.node().topology(), point, 1)), text -> {}, study -> {});
    }

    /** {@return a fork in the form that JMH gives it} */
    public static String json(Fork fork) throws IOException {
        Map<String, Object> secondary = new HashMap<>();
        fork.figures().forEach((figure, value) -> secondary.put(figure.toString(), metric(value, figure.unit())));
        return JSON.std.asString(List.of(Map.of(
                "benchmark", fork.point().part().benchmark(),
                "params", fork.point().parameters(),
                "primaryMetric", metric(fork.operationNanos(), "ns/op"),
                "secondaryMetrics", secondary)));
    }

    public static Fork fork(Topology topology, Point point, double factor) {
        Map<Figure, Double> figures = new EnumMap<>(Map.of(Figure.PINNED, 1.0, Figure.CORE_SHARE, 1.0));
        int ranks = point.ranks();
        double nanos;
        if (point instanceof Point.Bandwidth triad) {
            nanos = factor * ranks / bytesPerNano(topology, triad.placement(), ranks);
            figures.put(Figure.UNMOVED, 1.0);
        } else if (point instanceof Point.Message message) {
            nanos = factor * MESSAGE_NANOS[message.level().ordinal()] / (message.carrier() == Carrier.FLAG ? 2 : 1);
        } else if (point instanceof Point.Reduction reduction) {
            nanos = factor * reductionNanos(topology, reduction.placement(), ranks);
            figures.putAll(Map.of(
                    Figure.P50,
                    nanos,
                    Figure.P90,
                    1.2 * nanos,
                    Figure.P99,
                    2 * nanos,
                    Figure.P99_9,
                    nanos * (3 + ranks / 8.0)));
        } else {
            Point.Iteration iteration = (Point.Iteration) point;
            boolean pipelined = iteration.series().startsWith("p-");
            double moved = (pipelined ? 1.5 : 1) * (iteration.series().endsWith("cg") ? 80 : 150) * iteration.rows();
            double rate = iteration.scaling() == Scaling.STRONG_SMALL
                    ? 100.0 * ranks
                    : 0.9 * bytesPerNano(topology, Arrangement.SPREAD, ranks);
            double each =
                    factor * (moved / rate + (pipelined ? 1 : 3) * reductionNanos(topology, Arrangement.SPREAD, ranks));
            nanos = each * (iteration.iterations() + 3);
            figures.putAll(Map.of(
                    Figure.UNMOVED,
                    1.0,
                    Figure.COMPILED,
                    1.0,
                    Figure.ITERATION,
                    each,
                    Figure.BYTES_MOVED,
                    moved / ranks,
                    Figure.BYTES_HELD,
                    moved / ranks / 3));
        }
        return new Fork(point, nanos, figures);
    }

    /** A core can take 20 GB/s, and a domain has 36. */
    private static double bytesPerNano(Topology topology, Arrangement placement, int ranks) {
        long domains = placement.cores(topology, ranks).stream()
                .map(Core::node)
                .distinct()
                .count();
        return Math.min(20.0 * ranks, 36.0 * Math.max(1, domains));
    }

    private static double reductionNanos(Topology topology, Arrangement placement, int ranks) {
        List<Core> cores = placement.cores(topology, ranks);
        double nanos = 0;
        for (int distance = 1; distance < ranks; distance *= 2) {
            Level level = cores.isEmpty() ? Level.NODE : Level.between(topology, cores.get(0), cores.get(distance));
            nanos += 1.15 * MESSAGE_NANOS[level.ordinal()];
        }
        return nanos;
    }

    /** The median of its repeats is the value, and their mean is not. */
    private static Map<String, Object> metric(double value, String unit) {
        return Map.of("scoreUnit", unit, "rawData", List.of(List.of(9 * value, value, value)));
    }
}
