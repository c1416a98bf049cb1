package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.HdrHistogram.Histogram;
import org.pipekrylov.internal.experiment.Measurement;
import org.pipekrylov.internal.experiment.Series;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.report.Chart.Unit;

/** The charts that look into one point of a series at a time, and follow the slider. */
final class PointCharts {
    private static final double[] PERCENTILES = {0, 10, 25, 50, 75, 90, 95, 99, 99.9, 100};
    private static final List<Phase> ITERATION_PHASES =
            Phase.ALL.stream().filter(phase -> phase != Phase.UPKEEP).toList();

    /** One method at one point. */
    record Named(String name, Measurement run) {}

    private PointCharts() {}

    static List<Fields> of(Series series) {
        return of(series, Findings.methodNames(series));
    }

    static List<Fields> of(Series series, List<String> names) {
        if (series.all().stream().anyMatch(run -> run.profile().iterations() == 0)) {
            return List.of();
        }
        boolean simulated = series.all().get(0).conditions().simulated();
        Fields methods = Chart.axis("", Unit.NUMBER, 0);
        return List.of(
                Chart.of(
                                "timeline",
                                "Timeline",
                                Chart.axis(Chart.timeName("time", simulated), Unit.TIME, 0),
                                methods,
                                frames(series, names, Timeline::frame))
                        .put("start", series.peak(series.methods() - 1))
                        .put("slider", series.axis() == Series.Axis.RANKS ? "Ranks" : "Reduction latency")
                        .put(
                                "key",
                                "Recorded iterations, a lane for each rank. A black line is a reduction in flight,"
                                        + " from its posting to its result: over work it is hidden, over red it is"
                                        + " waited for. Upright lines part the iterations."),
                Chart.of(
                                "stacks",
                                "Where an iteration's time goes",
                                Chart.axis(Chart.timeName("time per iteration", simulated), Unit.TIME, 0),
                                methods,
                                frames(series, names, PointCharts::breakdown))
                        .put("key", "Means over ranks and iterations. Imbalance is waiting for a rank to post."),
                Chart.of(
                                "lines",
                                "Time of a reduction",
                                Chart.axis("percentile", Unit.PERCENTILE, 0),
                                Chart.axis(Chart.timeName("from posting to result", simulated), Unit.TIME, 0),
                                frames(series, names, PointCharts::percentiles))
                        .put("key", "Over all ranks and reductions, hidden or not."));
    }

    private static List<Fields> frames(Series series, List<String> names, Function<List<Named>, Fields> frameOf) {
        List<Fields> frames = new ArrayList<>();
        for (int point = 0; point < series.points().size(); point++) {
            List<Named> runs = new ArrayList<>();
            for (Measurement run : series.points().get(point)) {
                runs.add(new Named(names.get(runs.size()), run));
            }
            frames.add(frameOf.apply(runs).put("label", Findings.place(series, point)));
        }
        return frames;
    }

    private static Fields breakdown(List<Named> runs) {
        List<Fields> stacks = ITERATION_PHASES.stream()
                .map(phase -> new Fields()
                        .put("name", phase.label())
                        .put("phase", phase.key())
                        .put(
                                "values",
                                runs.stream()
                                        .map(each -> perIteration(each.run, phase))
                                        .toList()))
                .toList();
        Measurement first = runs.get(0).run;
        boolean cold = !first.conditions().simulated() && !first.quality().warm();
        String finding = runs.stream()
                        .map(each -> each.name + " waits in reductions for " + Format.percent(waitingShare(each.run)))
                        .collect(Collectors.joining(", ", "", " of its time."))
                + (cold ? " These means include the JIT's warm-up, which can outweigh all the rest." : "");
        return Chart.frame(finding, stacks)
                .put("categories", runs.stream().map(Named::name).toList());
    }

    private static Fields percentiles(List<Named> runs) {
        List<Fields> lines = runs.stream()
                .map(each -> Chart.line(
                        each.name,
                        each.name,
                        Chart.Stroke.POINTS,
                        DoubleStream.of(PERCENTILES)
                                .mapToObj(percentile -> List.of(percentile, at(each.run, percentile)))
                                .toList()))
                .toList();
        Named worst = runs.stream()
                .max(Comparator.comparingDouble(each -> at(each.run, 99)))
                .orElseThrow();
        return Chart.frame(
                "The longest tail is that of " + worst.name + ": p50 " + Format.time(at(worst.run, 50)) + ", p99 "
                        + Format.time(at(worst.run, 99)) + ", maximum " + Format.time(at(worst.run, 100)) + ".",
                lines);
    }

    private static double at(Measurement run, double percentile) {
        Histogram times = run.profile().reductionTimes();
        return (double) times.getValueAtPercentile(percentile);
    }

    private static double perIteration(Measurement run, Phase phase) {
        return run.profile().totalNanos(phase) / (double) run.profile().iterations();
    }

    private static double waitingShare(Measurement run) {
        double all = ITERATION_PHASES.stream()
                .mapToDouble(phase -> perIteration(run, phase))
                .sum();
        return (perIteration(run, Phase.EXPOSED) + perIteration(run, Phase.IMBALANCE)) / all;
    }
}
