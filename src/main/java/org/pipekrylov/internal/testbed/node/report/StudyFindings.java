package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Scaling;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.text.Format;

/** What the points of one topic show, in a sentence for the terminal and the page alike. */
final class StudyFindings {
    private static final Comparator<Point> BY_RANKS = Comparator.comparingInt(Point::ranks);

    private StudyFindings() {}

    static String of(Study study, List<Point> points) {
        return switch (points.get(0).part()) {
            case BANDWIDTH -> "The memory gives " + ends(study, points) + ".";
            case MESSAGES -> messages(study, points);
            case BUTTERFLY -> "An allreduce takes " + ends(study, points) + ".";
            case ITERATIONS -> iterations(study, points);
        };
    }

    /** Names a placement only where the study has both. */
    private static String ends(Study study, List<Point> points) {
        int fewest = Collections.min(points, BY_RANKS).ranks();
        int most = Collections.max(points, BY_RANKS).ranks();
        List<String> parts = new ArrayList<>();
        for (Point point : points) {
            if (point.ranks() == fewest || point.ranks() == most) {
                boolean both = study.plan().stream()
                        .anyMatch(other ->
                                other.part() == point.part() && other.ranks() == point.ranks() && !other.equals(point));
                parts.add(figure(study, point) + " on " + Format.counted(point.ranks(), "core")
                        + (both ? " " + point.series() : ""));
            }
        }
        return Format.listed(parts);
    }

    private static String messages(Study study, List<Point> points) {
        List<Point> links = points.stream()
                .filter(point -> ((Point.Message) point).carrier() == Carrier.RING)
                .toList();
        List<String> parts = (links.isEmpty() ? points : links)
                .stream()
                        .map(point -> figure(study, point) + " within a "
                                + StudyCharts.level(point).noun())
                        .toList();
        return (links.isEmpty() ? "A bare flag" : "A solver's message") + " takes " + Format.listed(parts) + ".";
    }

    private static String iterations(Study study, List<Point> points) {
        Scaling scaling = ((Point.Iteration) points.get(0)).scaling();
        List<List<Point>> lines = StudyReport.grouped(points, Point::series);
        int most = Collections.max(points, BY_RANKS).ranks();
        boolean alike =
                lines.stream().allMatch(line -> Collections.max(line, BY_RANKS).ranks() == most);
        List<String> parts = new ArrayList<>();
        for (List<Point> line : lines) {
            Point first = Collections.min(line, BY_RANKS);
            Point last = Collections.max(line, BY_RANKS);
            double ideal = ForkValues.of(study, first).mean()
                    * (scaling == Scaling.WEAK ? 1 : 1.0 * first.ranks() / last.ranks());
            double nanos = ForkValues.of(study, last).mean();
            List<String> shares = new ArrayList<>();
            if (!first.equals(last)) {
                shares.add(Format.percent(ideal / nanos) + " of the ideal speed");
            }
            // Alone, the share of the ideal would blame the method for a saturated memory.
            new Limits(study)
                    .memoryNanos((Point.Iteration) last)
                    .ifPresent(roof -> shares.add(Format.percent(roof / nanos) + " of the memory's roof"));
            parts.add(figure(study, last) + " for " + last.series()
                    + (alike ? "" : " on " + Format.counted(last.ranks(), "core"))
                    + (shares.isEmpty() ? "" : " (" + String.join(", ", shares) + ")"));
        }
        return "In " + scaling.words() + (alike ? " on " + Format.counted(most, "core") : "") + ", an iteration takes "
                + Format.listed(parts) + ".";
    }

    private static String figure(Study study, Point point) {
        return ForkValues.text(point, ForkValues.of(study, point).mean());
    }
}
