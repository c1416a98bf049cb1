package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.experiment.Measurement;
import org.pipekrylov.internal.experiment.Series;
import org.pipekrylov.internal.report.Chart.Stroke;
import org.pipekrylov.internal.report.Chart.Unit;

/** Time, speed-up and overlap against latency or rank count. */
final class SeriesCharts {
    private final Series series;
    private final List<String> names;
    private final Findings findings;
    private final boolean simulated;
    private final Fields x;

    private SeriesCharts(Series series, List<String> names) {
        this.series = series;
        this.names = names;
        this.findings = new Findings(series, names);
        this.simulated = series.all().get(0).conditions().simulated();
        this.x = series.axis() == Series.Axis.LATENCY
                ? Chart.axis("latency added to each reduction", Unit.TIME, 10)
                : Chart.axis("ranks", Unit.NUMBER, 2);
    }

    static List<Fields> of(Series series, List<String> names) {
        SeriesCharts charts = new SeriesCharts(series, names);
        List<Fields> all = new ArrayList<>(List.of(charts.time()));
        if (series.methods() > 1) {
            all.add(charts.speedUp());
        }
        if (series.all().stream().anyMatch(run -> run.overlap().isPresent())) {
            all.add(charts.overlap());
        }
        return all;
    }

    private Fields time() {
        List<Fields> lines = new ArrayList<>();
        for (int method = 0; method < series.methods(); method++) {
            List<Measurement> runs = series.of(method);
            lines.add(line(
                    method,
                    Stroke.POINTS,
                    point -> List.of(
                            runs.get(point).iterationNanos(),
                            runs.get(point).profile().iterationNanos(0.25),
                            runs.get(point).profile().iterationNanos(0.75))));
            lines.add(line(method, Stroke.DASHED, point -> List.of(model(point, runs))));
        }
        return Chart.lines(
                        "Time per iteration",
                        x,
                        Chart.axis(Chart.timeName("time per iteration", simulated), Unit.TIME, 10),
                        findings.fastest() + " " + findings.modelFit(),
                        lines)
                .put("key", "Dots are medians, bars span the quartiles, and dashed lines are the model.");
    }

    private Fields speedUp() {
        List<Fields> lines = new ArrayList<>();
        List<Measurement> first = series.of(0);
        for (int method = 0; method < series.methods(); method++) {
            List<Measurement> runs = series.of(method);
            int each = method;
            lines.add(line(
                    method,
                    Stroke.POINTS,
                    point -> List.of(
                            series.speedUp(point, each),
                            first.get(point).iterationNanos()
                                    / runs.get(point).profile().iterationNanos(0.75),
                            first.get(point).iterationNanos()
                                    / runs.get(point).profile().iterationNanos(0.25))));
            if (method > 0) {
                lines.add(line(method, Stroke.DASHED, point -> List.of(model(point, first) / model(point, runs))));
            }
        }
        return Chart.lines(
                        "Speed-up",
                        x,
                        Chart.axis(Chart.timeName("speed-up over " + names.get(0), simulated), Unit.NUMBER, 0),
                        String.join(" ", findings.wins()),
                        lines)
                .put("key", "Bars span the quartiles of the method's own time, and dashed lines are the model.");
    }

    private Fields overlap() {
        List<Fields> lines = IntStream.range(0, series.methods())
                .mapToObj(method -> line(
                        method,
                        Stroke.POINTS,
                        point -> List.of(series.of(method).get(point).overlap().orElse(Double.NaN))))
                .toList();
        return Chart.lines(
                        "Overlap",
                        x,
                        Chart.axis(Chart.timeName("share of a reduction hidden", simulated), Unit.NUMBER, 0),
                        findings.overlap(),
                        lines)
                .put("key", "Overlap is 1 less the exposed time of a reduction over the time of a blocking one.");
    }

    private static double model(int point, List<Measurement> runs) {
        return runs.get(point).modelNanos().orElse(Double.NaN);
    }

    private Fields line(int method, Stroke stroke, IntFunction<List<Double>> valuesAt) {
        List<List<Double>> points = new ArrayList<>();
        for (int point = 0; point < series.points().size(); point++) {
            List<Double> values = new ArrayList<>(valuesAt.apply(point));
            values.add(0, series.axis().of(series.points().get(point).get(method)));
            points.add(values);
        }
        String name = names.get(method);
        return Chart.line(stroke == Stroke.DASHED ? name + " model" : name, name, stroke, points);
    }
}
