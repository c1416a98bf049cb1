package org.pipekrylov.internal.testbed.report.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.report.chart.Chart.Stroke;
import org.pipekrylov.internal.testbed.report.chart.Chart.Unit;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;

/** True and recurred residuals against iterations, with the replacements and restarts marked. */
public final class ConvergenceChart {
    /** A longer history is thinned to about this many points, which is more than a chart has pixels. */
    private static final int MOST_POINTS = 1200;

    /** Outside these bounds a residual has long stopped being of interest, and would squeeze the rest. */
    private static final double FLOOR = 1e-24;

    private static final double CEILING = 1e20;

    private ConvergenceChart() {}

    /** {@return the chart, or nothing if no method took an iteration} */
    public static List<Fields> of(String title, List<Convergence> histories) {
        return histories.stream().allMatch(history -> history.points().isEmpty())
                ? List.of()
                : List.of(withFrames(title, List.of(frame(histories))));
    }

    public static Fields withFrames(String title, List<Fields> frames) {
        return Chart.of(
                        "lines",
                        title,
                        Chart.axis("iteration", Unit.NUMBER, 0),
                        Chart.axis("residual norm over that of b", Unit.RESIDUAL, 10),
                        frames)
                .put(
                        "key",
                        "Solid lines are the true residual and dashed ones the recurred, which hide behind them"
                                + " while the two agree. Diamonds mark replacements, and triangles restarts from the"
                                + " true residual.");
    }

    public static Fields frame(List<Convergence> histories) {
        List<Fields> lines = new ArrayList<>();
        List<String> sentences = new ArrayList<>();
        for (Convergence history : histories) {
            List<ResidualHistory.Point> points = history.points();
            if (points.isEmpty()) {
                continue;
            }
            String name = history.label();
            lines.add(Chart.line(name, name, Stroke.SOLID, thinned(points, ResidualHistory.Point::actual)));
            lines.add(Chart.line(
                    name + " recurred", name, Stroke.DASHED, thinned(points, ResidualHistory.Point::recurred)));
            marks(history, ResidualHistory.Point::replaced, "replacement", Stroke.MARKS)
                    .ifPresent(lines::add);
            marks(history, ResidualHistory.Point::restarted, "restart", Stroke.FLAGS)
                    .ifPresent(lines::add);
            sentences.add(name + " " + reached(points));
        }
        return Chart.frame(String.join("; ", sentences) + ".", lines);
    }

    private static Optional<Fields> marks(
            Convergence history, Predicate<ResidualHistory.Point> marked, String what, Stroke stroke) {
        List<ResidualHistory.Point> points =
                history.points().stream().filter(marked).toList();
        return points.isEmpty()
                ? Optional.empty()
                : Optional.of(Chart.line(
                        history.label() + " " + what,
                        history.label(),
                        stroke,
                        thinned(points, ResidualHistory.Point::actual)));
    }

    /** What a restart has gained is not the method's own doing, and so is told apart. */
    private static String reached(List<ResidualHistory.Point> points) {
        List<ResidualHistory.Point> firstCycle =
                points.stream().takeWhile(point -> !point.restarted()).toList();
        ResidualHistory.Point best = best(points);
        ResidualHistory.Point own = best(firstCycle.isEmpty() ? points : firstCycle);
        return "reaches a true " + Format.scientific(own.actual()) + " at iteration " + own.iteration()
                + (best.actual() < own.actual()
                        ? ", and " + Format.scientific(best.actual()) + " only by restarting"
                        : "");
    }

    private static ResidualHistory.Point best(List<ResidualHistory.Point> points) {
        return Collections.min(points, Comparator.comparingDouble(ResidualHistory.Point::actual));
    }

    /** Keeps the lowest point of each stretch, so that the best residual is on the chart. */
    private static List<List<Double>> thinned(
            List<ResidualHistory.Point> points, ToDoubleFunction<ResidualHistory.Point> value) {
        int stretch = (points.size() + MOST_POINTS - 1) / MOST_POINTS;
        List<List<Double>> kept = new ArrayList<>();
        for (int from = 0; from < points.size(); from += stretch) {
            ResidualHistory.Point lowest = points.subList(from, Math.min(points.size(), from + stretch)).stream()
                    .min(Comparator.comparingDouble(value))
                    .orElseThrow();
            double residual = value.applyAsDouble(lowest);
            kept.add(List.of(
                    (double) lowest.iteration(), residual >= FLOOR && residual <= CEILING ? residual : Double.NaN));
        }
        return kept;
    }
}
