package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.Report.PageOnly;
import org.pipekrylov.internal.testbed.report.Report.Paragraph;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The report on one study. */
public final class StudyReport {
    /** So many leave room for a chart on the first screen. */
    private static final int LEADING_FINDINGS = 3;

    private StudyReport() {}

    public static Report of(Study study) {
        List<List<Point>> topics = grouped(study.measured(), Point::topic);
        List<String> findings = topics.isEmpty()
                ? List.of("Nothing has been measured.")
                : topics.stream().map(points -> StudyFindings.of(study, points)).toList();
        List<ReportBlock> body = new ArrayList<>();
        body.add(new PageOnly(new Paragraph(
                study.node().sentence(),
                "Measured with JMH, starting " + study.started() + ".",
                study.rounds() == 1
                        ? "Each point comes from a single JVM, so its noise is unknown."
                        : "A dot is the geometric mean of " + (study.finished() ? "" : "up to ") + study.rounds()
                                + " JVMs, and its bar goes from the least of them to the greatest.",
                "Dashed and dotted lines are derived from measurements.")));
        int leading = Math.min(LEADING_FINDINGS, findings.size());
        body.add(new Paragraph(findings.subList(leading, findings.size())));
        for (List<Point> points : topics) {
            body.add(new PageOnly(new Paragraph(StudyCharts.title(points.get(0)) + ":")));
            body.add(new PageOnly(table(study, points)));
        }
        Table machine = new Table(2, "The machine and the JVM", "");
        study.node().allFacts().forEach(machine::add);
        body.add(new PageOnly(machine));
        body.add(new PageOnly(
                new Paragraph("JVM options: " + String.join(" ", study.node().options()))));
        return new Report(
                "Study of a node" + (study.note().isEmpty() ? "" : ": " + study.note()),
                findings.subList(0, leading),
                body,
                Doubt.warnings(study),
                new Fields(),
                List.of(),
                List.of(),
                () -> new StudyCharts(study).all());
    }

    /** {@return those that have the same key, group by group, in the order in which the keys first come} */
    static <T> List<List<T>> grouped(Collection<T> items, Function<T, String> key) {
        return List.copyOf(items.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    private static Table table(Study study, List<Point> points) {
        List<String> headings = new ArrayList<>(List.of("", "ranks", "measured", "least", "greatest", "JVMs"));
        headings.addAll(details(study, points.get(0)).asMap().keySet());
        headings.add("doubts");
        Table table = new Table(1, headings);
        for (Point point : points) {
            ForkValues values = ForkValues.of(study, point);
            List<String> cells = new ArrayList<>(List.of(
                    point.series(),
                    "" + point.ranks(),
                    ForkValues.text(point, values.mean()),
                    ForkValues.text(point, values.least()),
                    ForkValues.text(point, values.most()),
                    "" + values.count()));
            details(study, point).asMap().values().forEach(cell -> cells.add(String.valueOf(cell)));
            cells.add(Doubt.words(Doubt.about(study, point)));
            table.add(cells);
        }
        return table;
    }

    /** Returns the cells that only this kind of point has, by their headings. */
    private static Fields details(Study study, Point point) {
        Topology topology = study.node().topology();
        Limits limits = new Limits(study);
        Fields cells = new Fields();
        if (point instanceof Point.Bandwidth triad) {
            cells.put("arrays\nof a rank", triad.megabytes() + " MB");
        } else if (point instanceof Point.Message message) {
            List<Core> pair = message.level().pairIn(topology);
            cells.put("within a", message.level().noun())
                    .put(
                            "CPUs",
                            pair.isEmpty()
                                    ? Format.ABSENT
                                    : pair.get(0).cpus().get(0) + " and "
                                            + pair.get(1).cpus().get(0));
        } else if (point instanceof Point.Reduction reduction) {
            StudyCharts.PERCENTILES.forEach(
                    each -> cells.put(StudyCharts.name(each), Format.time(mean(study, point, each))));
            OptionalDouble nanos = limits.butterflyNanos(reduction.placement(), point.ranks(), Carrier.RING);
            cells.put("its messages\n(derived)", Format.optional(nanos, Format::time));
        } else if (point instanceof Point.Iteration iteration) {
            cells.put("a rank\nholds", Format.digits(mean(study, point, Figure.BYTES_HELD) / 1e6) + " MB")
                    .put("a rank\nmoves", Format.digits(mean(study, point, Figure.BYTES_MOVED) / 1e6) + " MB")
                    .put("at the roof\n(derived)", Format.optional(limits.memoryNanos(iteration), Format::time));
        }
        return cells;
    }

    private static double mean(Study study, Point point, Figure figure) {
        return ForkValues.of(study, point, fork -> fork.figure(figure)).mean();
    }
}
