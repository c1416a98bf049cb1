package org.pipekrylov.internal.testbed.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.chart.Chart.Stroke;
import org.pipekrylov.internal.testbed.report.chart.Chart.Unit;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.SeriesCaptions;

/** Time, speed-up and overlap against latency or rank count. The first chart is the one that carries the lesson. */
public final class SeriesCharts {
    /** Latencies within this factor of each other get a linear axis, on which slopes can be read. */
    private static final double NARROW = 12;

    /** Points of a curve between two that were measured. */
    private static final int BETWEEN = 16;

    private final Series series;
    private final List<String> names;
    private final SeriesCaptions captions;
    private final boolean simulated;
    private final boolean overLatency;
    private final boolean solved;
    private final boolean linear;
    private final int points;

    private SeriesCharts(Series series) {
        this.series = series;
        names = series.labels();
        captions = new SeriesCaptions(series);
        simulated = series.first().simulated();
        overLatency = series.axis() == Series.Axis.LATENCY;
        solved = series.first().solve() != null;
        points = series.points().size();
        linear = overLatency && series.position(points - 1) <= NARROW * series.position(series.position(0) > 0 ? 0 : 1);
    }

    /** {@return the charts, of which a single point has none} */
    public static List<Fields> of(Series series) {
        if (series.points().size() < 2) {
            return List.of();
        }
        SeriesCharts charts = new SeriesCharts(series);
        List<Fields> all = new ArrayList<>();
        boolean scored = series.all().stream().anyMatch(run -> run.score().isPresent());
        if (charts.solved && scored) {
            all.add(charts.solveTime());
        }
        if (series.methods() > 1 && scored) {
            all.add(charts.overLatency && !charts.linear ? 0 : all.size(), charts.speedUp());
        }
        if (charts.solved && !charts.overLatency) {
            all.add(charts.iterations());
        }
        all.add(charts.iterationTime());
        if (series.all().stream().anyMatch(run -> run.overlap().isPresent())) {
            all.add(charts.overlap());
        }
        return all;
    }

    private Fields solveTime() {
        List<Fields> lines = new ArrayList<>();
        for (int method = 0; method < series.methods(); method++) {
            int each = method;
            List<Measurement> runs = series.of(method);
            lines.add(line(
                    method,
                    Stroke.POINTS,
                    point -> withUncertainty(captions.time(point, each), uncertainty(runs.get(point))),
                    at -> between(at, point -> captions.time(point, each))));
        }
        return chart(
                "Time of a solve",
                "time of a solve",
                Unit.TIME,
                linear ? 0 : 10,
                overLatency ? captions.slopes() : "Iterations: " + captions.iterations(),
                lines,
                "Bars span the uncertainty. A solve that did not converge has no dot." + estimates());
    }

    private Fields speedUp() {
        List<Fields> lines = new ArrayList<>();
        for (int method = 0; method < series.methods(); method++) {
            int each = method;
            lines.add(line(
                    method,
                    Stroke.POINTS,
                    point ->
                            withUncertainty(captions.gain(point, each), each == 0 ? 0 : uncertaintyOfGain(point, each)),
                    at -> between(at, point -> captions.time(point, 0))
                            / between(at, point -> captions.time(point, each))));
            if (solved && method > 0) {
                lines.add(line(
                                method,
                                Stroke.DASHED,
                                point -> List.of(series.speedUp(point, each)),
                                at -> between(at, point -> series.at(point, 0).iterationNanos())
                                        / between(at, point -> series.at(point, each)
                                                .iterationNanos()))
                        .put("name", names.get(method) + ", an iteration"));
            }
        }
        return chart(
                solved ? "Speed-up of a solve" : "Speed-up of an iteration",
                "speed-up over " + names.get(0),
                Unit.NUMBER,
                0,
                captions.gains(),
                lines,
                "Bars span the uncertainty."
                        + (solved
                                ? " Dashed lines are the speed-up of one iteration, in"
                                        + " which their number plays no part."
                                : "")
                        + estimates());
    }

    private Fields iterations() {
        List<Fields> lines = IntStream.range(0, series.methods())
                .mapToObj(method -> line(
                        method,
                        Stroke.POINTS,
                        point -> List.of((double)
                                series.at(point, method).wholeSolve().result().iterations())))
                .toList();
        return Chart.lines(
                        "Iterations of a solve",
                        x(),
                        Chart.axis("iterations", Unit.NUMBER, 0),
                        captions.iterations(),
                        lines)
                .put("key", "A preconditioner that works on each rank's own block weakens as the blocks get smaller.");
    }

    private Fields iterationTime() {
        List<Fields> lines = new ArrayList<>();
        for (int method = 0; method < series.methods(); method++) {
            List<Measurement> runs = series.of(method);
            lines.add(line(
                    method,
                    Stroke.POINTS,
                    point -> withUncertainty(
                            runs.get(point).iterationNanos(),
                            runs.get(point).iteration().uncertainty())));
            lines.add(line(
                    method,
                    Stroke.DASHED,
                    point -> List.of(runs.get(point).modelNanos().orElse(Double.NaN))));
        }
        return chart(
                "Time per iteration",
                "time per iteration",
                Unit.TIME,
                linear ? 0 : 10,
                captions.modelFit(),
                lines,
                "Dots are medians, bars span the uncertainty, and dashed lines are the model.");
    }

    private Fields overlap() {
        List<Fields> lines = IntStream.range(0, series.methods())
                .mapToObj(method -> line(
                        method,
                        Stroke.POINTS,
                        point -> List.of(series.at(point, method).overlap().orElse(Double.NaN)),
                        at -> between(at, point -> hiddenNanos(series.at(point, method)))
                                / between(at, point -> series.at(point, method).pureNanos())))
                .toList();
        return chart(
                "Overlap",
                "share of a reduction hidden",
                Unit.NUMBER,
                0,
                captions.overlap(),
                lines,
                "Overlap is the share of a reduction's time by which it does not lengthen the solve.");
    }

    private Fields chart(
            String title, String y, Unit unit, int logBase, String finding, List<Fields> lines, String key) {
        Fields chart = Chart.lines(title, x(), Chart.axis(Chart.timeName(y, simulated), unit, logBase), finding, lines);
        // G is what the fabric takes plus what is added, so the two are equal at less than S.
        double added =
                series.hideableNanos() - (series.at(0, series.methods() - 1).pureNanos() - series.position(0));
        boolean marked = overLatency
                && series.first().timesValid()
                && added >= series.position(0)
                && added <= series.position(points - 1);
        return chart.put("marks", marked ? List.of(Chart.mark(added, "G = S")) : List.of())
                .put(
                        "key",
                        key
                                + (marked
                                        ? " At G = S a reduction takes as long as the preconditioner and product"
                                                + " that can hide it."
                                        : ""));
    }

    private Fields x() {
        return overLatency
                ? Chart.axis("latency added to each reduction", Unit.TIME, linear ? 0 : 10)
                : Chart.axis("ranks", Unit.NUMBER, 2);
    }

    private String estimates() {
        return series.all().stream().anyMatch(Measurement::estimated)
                ? " The solves marked ~ in the table are estimated."
                : "";
    }

    private static double hiddenNanos(Measurement run) {
        return run.overlap().orElse(Double.NaN) * run.pureNanos();
    }

    private static double uncertainty(Measurement run) {
        return run.score().map(Estimate::uncertainty).orElse(Double.NaN);
    }

    private double uncertaintyOfGain(int point, int method) {
        return series.at(point, 0)
                .score()
                .flatMap(first ->
                        series.at(point, method).score().map(own -> own.parts().ofRatioTo(first.parts())))
                .orElse(Double.NaN);
    }

    private static List<Double> withUncertainty(double value, double share) {
        return List.of(value, value * Math.max(0.01, 1 - share), value * (1 + share));
    }

    /** Interpolates at a point's number plus a fraction. */
    private static double between(double at, IntToDoubleFunction value) {
        int before = (int) at;
        double fraction = at - before;
        return fraction == 0
                ? value.applyAsDouble(before)
                : (1 - fraction) * value.applyAsDouble(before) + fraction * value.applyAsDouble(before + 1);
    }

    private Fields line(int method, Stroke stroke, IntFunction<List<Double>> valuesAt) {
        return line(
                method,
                stroke,
                valuesAt,
                at -> between(at, point -> valuesAt.apply(point).get(0)));
    }

    /**
     * Time is linear in latency, which a straight line on a logarithmic axis is not. So the line is given as a curve.
     */
    private Fields line(int method, Stroke stroke, IntFunction<List<Double>> valuesAt, DoubleUnaryOperator curve) {
        List<List<Double>> dots = new ArrayList<>();
        for (int point = 0; point < points; point++) {
            List<Double> values = new ArrayList<>(valuesAt.apply(point));
            values.add(0, series.position(point));
            dots.add(values);
        }
        String name = names.get(method);
        Fields line = Chart.line(stroke == Stroke.DASHED ? name + " model" : name, name, stroke, dots);
        return !overLatency
                ? line
                : line.put(
                        "curve",
                        IntStream.rangeClosed(0, BETWEEN * (points - 1))
                                // Denser near each point's start, which a logarithmic axis stretches.
                                .mapToDouble(step ->
                                        Math.floorDiv(step, BETWEEN) + Math.pow((double) (step % BETWEEN) / BETWEEN, 2))
                                .mapToObj(at -> List.of(between(at, series::position), curve.applyAsDouble(at)))
                                .toList());
    }
}
