package org.pipekrylov.internal.testbed.report.chart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.Verdict;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.WinnerSentences;

/** Ranks against latency, coloured by the winner. */
public final class MapChart {
    private MapChart() {}

    public static Fields of(List<Series> map, String condition) {
        List<Fields> cells = new ArrayList<>();
        for (int column = 0; column < map.size(); column++) {
            List<List<Measurement>> points = map.get(column).points();
            for (int row = 0; row < points.size(); row++) {
                cells.add(cell(points.get(row)).put("column", column).put("row", row));
            }
        }
        Measurement first = map.get(0).first();
        Fields frame = Chart.frame(
                        "Each cell has the colour of its winner, and says how many times as long the next method"
                                + " takes.",
                        cells)
                .put(
                        "columns",
                        map.stream().map(series -> series.first().ranks()).toList())
                .put(
                        "rows",
                        map.get(0).of(0).stream()
                                .map(run -> Format.time(run.machine().reductionNanos()))
                                .toList());
        return Chart.of(
                        "map",
                        (first.solve() == null ? "Whose iteration is fastest" : "Who finishes first")
                                + (condition.isEmpty() ? "" : " with " + condition),
                        Chart.axis("ranks", Chart.Unit.NUMBER, 0),
                        Chart.axis(Chart.timeName("added latency", first.simulated()), Chart.Unit.TIME, 0),
                        List.of(frame))
                .put(
                        "key",
                        "A tie is split among its methods. Hover for all the times; click to see that point in the"
                                + " charts below.");
    }

    private static Fields cell(List<Measurement> point) {
        Verdict verdict = Verdict.of(point);
        List<String> lines = new ArrayList<>(List.of(WinnerSentences.clause(point)
                + verdict.runnerUp()
                        .map(next ->
                                "; margin " + Format.ratio(verdict.margin().getAsDouble()) + " over " + next.label())
                        .orElse("")));
        point.stream()
                .sorted(Comparator.comparingDouble(
                        run -> run.score().map(Estimate::nanos).orElse(Double.POSITIVE_INFINITY)))
                .forEach(run -> lines.add(run.label() + ": " + summary(run)));
        return new Fields()
                .put("winners", verdict.labels())
                .put(
                        "text",
                        verdict.winners().isEmpty()
                                ? "none"
                                : verdict.tie() ? "tie" : Format.optional(verdict.margin(), Format::ratio))
                .put("lines", lines);
    }

    private static String summary(Measurement run) {
        WholeSolve solve = run.solve();
        String time = run.score()
                .map(each -> Format.time(each.nanos()) + " +- " + Format.percent(each.uncertainty()))
                .orElse("void");
        if (solve == null) {
            return time;
        }
        return (solve.converged()
                        ? time + (solve.estimated() ? " (estimated)" : "")
                        : solve.result().status()) + ", "
                + Format.counted(solve.result().iterations(), "iteration");
    }
}
