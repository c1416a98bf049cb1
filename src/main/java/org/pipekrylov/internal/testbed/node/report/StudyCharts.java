package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.node.Fork;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Scaling;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.chart.Chart;
import org.pipekrylov.internal.testbed.report.chart.Chart.Stroke;
import org.pipekrylov.internal.testbed.report.chart.Chart.Unit;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;

/** A study's charts, each with what it shows and how to read it. */
final class StudyCharts {
    static final Fields RANKS = Chart.axis("ranks, each on a core of its own", Unit.COUNT, 2);
    static final List<Figure> PERCENTILES = List.of(Figure.P50, Figure.P90, Figure.P99, Figure.P99_9);

    private final Study study;
    private final Topology topology;
    private final Limits limits;

    StudyCharts(Study study) {
        this.study = study;
        topology = study.node().topology();
        limits = new Limits(study);
    }

    List<Fields> all() {
        List<Fields> charts = new ArrayList<>();
        for (List<Point> points : StudyReport.grouped(study.measured(), Point::topic)) {
            charts.addAll(
                    switch (points.get(0).part()) {
                        case BANDWIDTH -> List.of(bandwidth(points));
                        case MESSAGES -> List.of(messages(points));
                        case BUTTERFLY -> List.of(butterfly(points), percentiles(points));
                        case ITERATIONS ->
                            StudyReport.grouped(points, StudyCharts::classical).stream()
                                    .map(this::iterations)
                                    .toList();
                    });
        }
        return charts;
    }

    static String name(Figure percentile) {
        return percentile.toString().replace('_', '.');
    }

    static String title(Point point) {
        return Character.toUpperCase(point.topic().charAt(0)) + point.topic().substring(1);
    }

    private Fields bandwidth(List<Point> points) {
        StudyLines lines = new StudyLines(study);
        for (Arrangement placement : placements(points)) {
            lines.measured(placement.toString(), placed(points, placement), fork -> fork.value() / 1e9);
        }
        Point first = Collections.min(points, Comparator.comparingInt(Point::ranks));
        lines.derived(
                "ideal scaling",
                "limit",
                Stroke.DASHED,
                placed(points, Arrangement.SPREAD),
                point -> OptionalDouble.of(mean(first) / 1e9 * point.ranks() / first.ranks()));
        return Chart.lines(
                        title(first),
                        RANKS,
                        Chart.axis("GB/s on all ranks", Unit.NUMBER, 10),
                        StudyFindings.of(study, points),
                        lines.all())
                .put("marks", packedMarks(points))
                .put(
                        "key",
                        "Higher is better. Each rank computes y = y + a x on arrays that no cache holds, and 24 bytes"
                                + " count for each entry. Where a line flattens, the memory is saturated: more cores"
                                + " there only share it. With ideal scaling each would be as fast as one alone. "
                                + placementKey(points));
    }

    private Fields messages(List<Point> points) {
        List<Level> levels =
                points.stream().map(StudyCharts::level).distinct().sorted().toList();
        StudyLines lines = new StudyLines(study, point -> levels.indexOf(level(point)));
        for (List<Point> series : StudyReport.grouped(points, Point::series)) {
            lines.measured(series.get(0).series(), series, Fork::value);
        }
        Fields frame = Chart.frame(StudyFindings.of(study, points), lines.all()).put("categories", categories(levels));
        return Chart.of(
                        "dots",
                        "A message between two cores",
                        Chart.axis("level", Unit.NUMBER, 0),
                        Chart.axis("time, one way", Unit.TIME, 0),
                        List.of(frame))
                .put(
                        "key",
                        "Lower is better. Two ranks send one number to and fro, and a message is half of that trip."
                                + " Each level has one pair of CPUs, for which it is the smallest group that holds"
                                + " both. A bare flag is one word that one core writes and the other watches: the"
                                + " hardware's limit. The solver's link also says what the message is, and makes room"
                                + " for the next.");
    }

    static Level level(Point point) {
        return ((Point.Message) point).level();
    }

    static List<String> categories(List<Level> levels) {
        return levels.stream().map(level -> "within a " + level.noun()).toList();
    }

    private Fields butterfly(List<Point> points) {
        StudyLines lines = new StudyLines(study);
        for (Arrangement placement : placements(points)) {
            String name = placement.toString();
            List<Point> line = placed(points, placement);
            lines.measured(name, line, Fork::value);
            lines.derived(
                    name + ", log2 P messages",
                    name,
                    Stroke.DASHED,
                    line,
                    point -> limits.butterflyNanos(placement, point.ranks(), Carrier.RING));
            lines.derived(
                    name + ", log2 P bare flags",
                    name,
                    Stroke.DOTTED,
                    line,
                    point -> limits.butterflyNanos(placement, point.ranks(), Carrier.FLAG));
        }
        return Chart.lines(
                        "The butterfly",
                        RANKS,
                        Chart.axis("mean time of an allreduce", Unit.TIME, 0),
                        StudyFindings.of(study, points),
                        lines.all())
                .put("marks", packedMarks(points))
                .put(
                        "key",
                        "Lower is better. An allreduce gives all P ranks the sums of their numbers, here five each."
                                + " In a butterfly that takes log2 P stages, or up to two more if P is no power of 2,"
                                + " in each of which partners swap a message. The derived lines add up the measured"
                                + " times of those messages, each at its own level. Partners send at the same moment,"
                                + " so a stage can be a little quicker than a message to and fro suggests. "
                                + placementKey(points));
    }

    private Fields percentiles(List<Point> points) {
        List<Point> spread = placed(points, Arrangement.SPREAD);
        List<Point> line = spread.isEmpty() ? points : spread;
        StudyLines lines = new StudyLines(study);
        PERCENTILES.forEach(each -> lines.measured(name(each), line, fork -> fork.figure(each)));
        Point last = Collections.max(line, Comparator.comparingInt(Point::ranks));
        String finding = "On " + last.ranks() + " ranks, half of the allreduces take at most "
                + percentile(last, Figure.P50) + ", and one in a thousand takes more than "
                + percentile(last, Figure.P99_9) + ".";
        return Chart.lines(
                        "The butterfly's percentiles, " + last.series(),
                        RANKS,
                        Chart.axis("time of an allreduce", Unit.TIME, 10),
                        finding,
                        lines.all())
                .put(
                        "key",
                        "p99 is the time within which 99% of the allreduces end. Each is timed by itself, into an"
                                + " HdrHistogram, so these include one reading of the clock, some tens of nanoseconds."
                                + " All ranks wait for one that is interrupted, so the slow ones grow with the ranks.");
    }

    private Fields iterations(List<Point> points) {
        boolean weak = ((Point.Iteration) points.get(0)).scaling() == Scaling.WEAK;
        StudyLines lines = new StudyLines(study);
        boolean roofed = false;
        for (List<Point> line : StudyReport.grouped(points, Point::series)) {
            Point first = Collections.min(line, Comparator.comparingInt(Point::ranks));
            String method = first.series();
            lines.measured(method, line, fork -> 1e9 / fork.value());
            lines.derived(
                    method + ", ideal",
                    method,
                    Stroke.DASHED,
                    line,
                    point -> OptionalDouble.of(1e9 / mean(first) * (weak ? 1 : 1.0 * point.ranks() / first.ranks())));
            lines.derived(method + ", roof", method, Stroke.DOTTED, line, this::roof);
            roofed |= line.stream().anyMatch(point -> roof(point).isPresent());
        }
        String key = "Higher is better. The problem is Poisson's equation on a strip, with no preconditioner, and the"
                + " ranks are spread, as in a solve. "
                + (weak
                        ? "Each rank adds its share of rows, so with ideal scaling the rate would stay that of one."
                                + " But a share that has a cache to itself on few ranks may not on many. "
                        : "The ranks share the same rows, so with ideal scaling P of them would be P times as fast as"
                                + " one. They can beat that, since they bring more cache. ")
                + (roofed
                        ? "The roof is the measured bandwidth over the bytes that an iteration reads and writes. It is"
                                + " drawn where the data are at least twice the caches in use, and a method passes it"
                                + " as far as the caches still help. "
                        : "")
                + "A method with p- is pipelined: it does more work on vectors, so as to wait less for allreduces.";
        return Chart.lines(
                        title(points.get(0)) + ", " + classical(points.get(0)),
                        RANKS,
                        Chart.axis("iterations a second", Unit.NUMBER, 10),
                        StudyFindings.of(study, points),
                        lines.all())
                .put("marks", spreadMarks(points))
                .put(
                        "key",
                        key
                                + (spreadMarks(points).isEmpty()
                                        ? ""
                                        : " At a vertical line each such group has one rank."));
    }

    /** A chart has a classical method and its pipelined form, as more lines would hide each other. */
    private static String classical(Point point) {
        return point.series().replaceFirst("^p-", "");
    }

    private OptionalDouble roof(Point point) {
        return limits.memoryNanos((Point.Iteration) point).stream()
                .map(nanos -> 1e9 / nanos)
                .findAny();
    }

    private static List<Arrangement> placements(List<Point> points) {
        return points.stream().anyMatch(point -> point.series().equals(Arrangement.PACKED.toString()))
                ? List.of(Arrangement.SPREAD, Arrangement.PACKED)
                : List.of(Arrangement.SPREAD);
    }

    /** A point belongs to both lines if both placements take the same cores. */
    private List<Point> placed(List<Point> points, Arrangement placement) {
        return points.stream()
                .filter(point ->
                        point.series().equals(placement.toString()) || Arrangement.agree(topology, point.ranks()))
                .toList();
    }

    private String placementKey(List<Point> points) {
        return points.stream().allMatch(point -> Arrangement.agree(topology, point.ranks()))
                ? "Packed and spread ranks take the same cores at these counts, so one line stands for both."
                : "Packed ranks fill one cache, NUMA domain and socket before the next, and a vertical line shows where"
                        + " they have. Spread ranks take turns among those.";
    }

    private List<Fields> packedMarks(List<Point> points) {
        return marks(points, level -> level.coresIn(topology), level -> 1);
    }

    private List<Fields> spreadMarks(List<Point> points) {
        return marks(points, level -> level.groupsIn(topology), level -> level.groupsIn(topology));
    }

    /** Of the levels that end at the same count, the outermost is named. */
    private List<Fields> marks(List<Point> points, ToIntFunction<Level> ranks, ToIntFunction<Level> groups) {
        int most = points.stream().mapToInt(Point::ranks).max().orElseThrow();
        SortedMap<Integer, String> names = new TreeMap<>();
        for (Level level : List.of(Level.CACHE, Level.DOMAIN, Level.SOCKET)) {
            int at = ranks.applyAsInt(level);
            if (at > 1 && at < most && (level != Level.CACHE || topology.cacheBytes() > 0)) {
                names.put(at, Format.counted(groups.applyAsInt(level), level.noun()));
            }
        }
        return names.entrySet().stream()
                .map(name -> Chart.mark(name.getKey(), name.getValue()))
                .toList();
    }

    private double mean(Point point) {
        return ForkValues.of(study, point).mean();
    }

    private String percentile(Point point, Figure figure) {
        return Format.time(
                ForkValues.of(study, point, fork -> fork.figure(figure)).mean());
    }
}
