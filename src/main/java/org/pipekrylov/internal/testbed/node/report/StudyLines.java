package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.testbed.node.Fork;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.chart.Chart;
import org.pipekrylov.internal.testbed.report.chart.Chart.Stroke;
import org.pipekrylov.internal.testbed.report.text.Fields;

/** The lines of one chart of a study. The legend says of each whether it is measured or derived. */
final class StudyLines {
    private final Study study;
    private final ToDoubleFunction<Point> place;
    private final List<Fields> measured = new ArrayList<>();
    private final List<Fields> derived = new ArrayList<>();
    private final List<Fields> doubted = new ArrayList<>();

    /** For points that lie at their rank counts. */
    StudyLines(Study study) {
        this(study, Point::ranks);
    }

    StudyLines(Study study, ToDoubleFunction<Point> place) {
        this.study = study;
        this.place = place;
    }

    void measured(String name, List<Point> points, ToDoubleFunction<Fork> figure) {
        List<List<Double>> dots = new ArrayList<>();
        List<List<Double>> inDoubt = new ArrayList<>();
        for (Point point : sorted(points)) {
            List<Double> dot = ForkValues.of(study, point, figure).at(place.applyAsDouble(point));
            dots.add(dot);
            if (!Doubt.about(study, point).isEmpty()) {
                inDoubt.add(dot.subList(0, 2));
            }
        }
        if (!dots.isEmpty()) {
            measured.add(Chart.line(name, name, Stroke.POINTS, dots).put("legend", name + " (measured)"));
        }
        doubted.addAll(ringed("in doubt: see the warnings", name, inDoubt));
    }

    /** Adds a limit, in the colour of some line, at those of the points that have one. */
    void derived(String name, String colour, Stroke stroke, List<Point> points, Function<Point, OptionalDouble> limit) {
        List<List<Double>> dots = new ArrayList<>();
        for (Point point : sorted(points)) {
            limit.apply(point).ifPresent(value -> dots.add(List.of(place.applyAsDouble(point), value)));
        }
        if (!dots.isEmpty()) {
            derived.add(Chart.line(name, colour, stroke, dots).put("legend", name + " (derived)"));
        }
    }

    List<Fields> all() {
        List<Fields> all = new ArrayList<>(measured);
        all.addAll(derived);
        all.addAll(doubted);
        return all;
    }

    /** {@return red marks around some dots of a line, if there are any} */
    static List<Fields> ringed(String legend, String line, List<List<Double>> dots) {
        return dots.isEmpty()
                ? List.of()
                : List.of(Chart.line(legend, line, Stroke.MARKS, dots)
                        .put("legend", legend)
                        .put("alarming", true));
    }

    private List<Point> sorted(List<Point> points) {
        return points.stream().sorted(Comparator.comparingDouble(place)).toList();
    }
}
