package org.pipekrylov.internal.testbed.report.chart;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.chart.Chart.Unit;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.SeriesCaptions;

/** The charts that look into one point at a time, and follow the slider. */
public final class PointCharts {
    private static final double[] PERCENTILES = {0, 10, 25, 50, 75, 90, 95, 99, 99.9, 100};
    private static final List<Phase> ITERATION_PHASES =
            Phase.ALL.stream().filter(phase -> phase != Phase.UPKEEP).toList();

    private PointCharts() {}

    /** Takes one series, or those of a map. */
    public static List<Fields> of(List<Series> all) {
        Series series = all.get(0);
        if (series.all().stream().anyMatch(run -> run.profile().iterations() == 0)) {
            return List.of();
        }
        boolean simulated = series.first().simulated();
        boolean solved = series.first().solve() != null;
        Fields methods = Chart.axis("", Unit.NUMBER, 0);
        Fields timeline = Chart.of(
                        "timeline",
                        "Timeline",
                        Chart.axis(Chart.timeName("time", simulated), Unit.TIME, 0),
                        methods,
                        frames(all, Timeline::frame))
                .put(
                        "key",
                        "Recorded iterations, a lane for each rank. A black line is a reduction in flight: over work"
                                + " it is hidden, and over red it is waited for. Where it is dotted, this rank has"
                                + " posted it, but it cannot go on until another has posted or forwarded it. Upright"
                                + " lines part the iterations.");
        Fields breakdown = Chart.of(
                        "stacks",
                        solved ? "Where a solve's time goes" : "Where an iteration's time goes",
                        Chart.axis(
                                Chart.timeName(solved ? "time of a solve" : "time per iteration", simulated),
                                Unit.TIME,
                                0),
                        methods,
                        frames(all, PointCharts::breakdown))
                .put(
                        "key",
                        "Means over the ranks. Red is waiting for a reduction, and pink is waiting for a late rank"
                                + " to post it.");
        Fields tails = Chart.of(
                        "lines",
                        "Slow iterations",
                        Chart.axis("percentile", Unit.PERCENTILE, 0),
                        Chart.axis(Chart.timeName("time of an iteration", simulated), Unit.TIME, 0),
                        frames(all, PointCharts::percentiles))
                .put(
                        "key",
                        "A slow reduction shows here only as far as it was not hidden. Replacements and restarts"
                                + " show too.");
        // Progress shows in a typical iteration, and noise only in the sum of all. A lone point has no other chart.
        Conditions conditions = series.conditions();
        boolean sumFirst = conditions.varyNoise()
                || (solved
                        && !conditions.varyProgress()
                        && series.points().size() == 1
                        && (series.first().machine().noise().any() || !alike(series)));
        List<Fields> charts = sumFirst ? List.of(breakdown, timeline, tails) : List.of(timeline, breakdown, tails);
        charts.get(0)
                .put("start", series.peak(series.methods() - 1))
                .put(
                        "slider",
                        all.size() > 1 ? "Point" : series.axis() == Series.Axis.RANKS ? "Ranks" : "Reduction latency");
        return charts;
    }

    /** Returns whether the runs take about as many iterations, so that a few of those show who wins. */
    private static boolean alike(Series series) {
        IntSummaryStatistics counts = series.all().stream()
                .mapToInt(run -> run.wholeSolve().result().iterations())
                .summaryStatistics();
        return counts.getMax() <= 1.2 * counts.getMin()
                && series.all().stream().allMatch(run -> run.settings().method().block() == 1);
    }

    private static List<Fields> frames(List<Series> all, Function<List<Measurement>, Fields> frameOf) {
        List<Fields> frames = new ArrayList<>();
        for (Series series : all) {
            String ranks =
                    all.size() > 1 ? " on " + Format.counted(series.first().ranks(), "rank") : "";
            for (int point = 0; point < series.points().size(); point++) {
                frames.add(frameOf.apply(series.points().get(point))
                        .put("label", SeriesCaptions.place(series, point) + ranks));
            }
        }
        return frames;
    }

    private static Fields breakdown(List<Measurement> runs) {
        Measurement first = runs.get(0);
        List<Phase> phases = first.solve() == null ? ITERATION_PHASES : Phase.ALL;
        List<Fields> stacks = phases.stream()
                .map(phase -> new Fields()
                        .put("name", phase.label())
                        .put("phase", phase.key())
                        .put(
                                "values",
                                runs.stream().map(run -> nanos(run, phase)).toList()))
                .toList();
        boolean cold = !first.simulated() && !first.quality().warm();
        String finding = runs.stream()
                        .map(run -> {
                            double all = phases.stream()
                                    .mapToDouble(phase -> nanos(run, phase))
                                    .sum();
                            return run.label()
                                    + (run.solve() == null || run.solve().converged()
                                            ? ""
                                            : ", which does not converge,")
                                    + " waits " + Format.percent(nanos(run, Phase.EXPOSED) / all)
                                    + " of its time for reductions and "
                                    + Format.percent(nanos(run, Phase.IMBALANCE) / all) + " for late ranks";
                        })
                        .collect(Collectors.joining("; ", "", "."))
                + (cold ? " These means include the JIT's warm-up, which can outweigh all the rest." : "");
        return Chart.frame(finding, stacks)
                .put("categories", runs.stream().map(Measurement::label).toList());
    }

    private static Fields percentiles(List<Measurement> runs) {
        List<Fields> lines = runs.stream()
                .map(run -> Chart.line(
                        run.label(),
                        run.label(),
                        Chart.Stroke.POINTS,
                        DoubleStream.of(PERCENTILES)
                                .mapToObj(percentile -> List.of(percentile, at(run, percentile)))
                                .toList()))
                .toList();
        return Chart.frame(
                runs.stream()
                        .map(run -> run.label() + " has a median of " + Format.time(at(run, 50)) + " and a p99 of "
                                + Format.time(at(run, 99)))
                        .collect(Collectors.joining("; ", "", ".")),
                lines);
    }

    private static double at(Measurement run, double percentile) {
        return (double) run.profile().iterationTimes().getValueAtPercentile(percentile);
    }

    /** Returns a phase's time in the solve, or without one in an iteration. */
    private static double nanos(Measurement run, Phase phase) {
        return run.solve() != null
                ? run.solve().phaseNanos().get(phase.ordinal())
                : run.profile().totalNanos(phase) / (double) run.profile().iterations();
    }
}
