package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.pipekrylov.internal.experiment.CostModel;
import org.pipekrylov.internal.experiment.Measurement;
import org.pipekrylov.internal.experiment.Series;
import org.pipekrylov.internal.fabric.Network;
import org.pipekrylov.internal.measure.Profile;
import org.pipekrylov.internal.method.MethodSpec;

/** The report of a sweep over latency or over rank count. */
public final class SeriesReport {
    private SeriesReport() {}

    public static Report of(Series series, Supplier<List<Series.Convergence>> convergence) {
        boolean overLatency = series.axis() == Series.Axis.LATENCY;
        Measurement first = series.points().get(0).get(0);
        List<String> names = Findings.methodNames(series);
        Network network = overLatency ? first.network().withReductionNanos(0) : first.network();
        List<Report.Block> body = List.of(
                new Report.Paragraph(
                        Circumstances.size(series.problem()) + "; preconditioner "
                                + first.setup().preconditioner()
                                + (overLatency ? "; " + Circumstances.ranks(first) : "") + ".",
                        Circumstances.clock(first),
                        Circumstances.network(network)),
                table(series, names),
                new Report.Paragraph(conclusions(series, names)));
        List<Fields> rows = rows(series);
        Fields winsFrom = new Fields();
        for (int method = 1; method < series.methods(); method++) {
            int point = series.winsFrom(method);
            Measurement run = series.points().get(Math.max(0, point)).get(method);
            Object place = overLatency
                    ? (Object) (run.network().reductionNanos() / 1e9)
                    : (Object) run.setup().ranks();
            winsFrom.put(names.get(method), point < 0 ? null : place);
        }
        return new Report(
                (overLatency ? "Reduction latency sweep on " : "Strong scaling on ")
                        + series.problem().name(),
                body,
                RunFields.several(rows, RunFields.settings(series.problem(), first))
                        .put("wins_from", winsFrom),
                rows,
                series.all(),
                () -> {
                    List<Fields> charts = new ArrayList<>(SeriesCharts.of(series, names));
                    charts.addAll(PointCharts.of(series));
                    charts.addAll(ConvergenceChart.of(
                            "Convergence on " + Format.counted(first.setup().ranks(), "rank"), convergence.get()));
                    return charts;
                });
    }

    static List<Fields> rows(Series series) {
        List<Fields> rows = new ArrayList<>();
        for (int point = 0; point < series.points().size(); point++) {
            for (int method = 0; method < series.methods(); method++) {
                Fields row = RunFields.of(
                                series.problem(), series.points().get(point).get(method))
                        .put("speedup", series.speedUp(point, method));
                if (series.axis() == Series.Axis.RANKS) {
                    row.put("scaling_speedup", series.speedUpOverFirstPoint(point, method));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static Table table(Series series, List<String> names) {
        boolean overLatency = series.axis() == Series.Axis.LATENCY;
        boolean uneven = series.all().stream()
                .anyMatch(
                        run -> run.network().noise().any() || run.setup().spec().has(MethodSpec.Trait.RESTARTS));
        List<String> headings = new ArrayList<>(List.of(
                overLatency ? "added\nlatency" : "ranks",
                "method",
                "time per\niteration",
                "spread",
                "model",
                "overlap",
                "speed-up"));
        if (!overLatency) {
            headings.add("scaling");
        }
        if (uneven) {
            headings.addAll(List.of("mean", "p99", "max"));
        }
        Table table = new Table(2, headings);
        for (int point = 0; point < series.points().size(); point++) {
            for (int method = 0; method < series.methods(); method++) {
                Measurement run = series.points().get(point).get(method);
                Profile profile = run.profile();
                double place = series.axis().of(run);
                List<String> cells = new ArrayList<>(List.of(
                        method > 0 ? "" : overLatency ? Format.time(place) : Long.toString((long) place),
                        names.get(method),
                        Format.time(run.iterationNanos()) + (run.timesValid() ? "" : " (void)"),
                        Format.percent(
                                (profile.iterationNanos(0.75) - profile.iterationNanos(0.25)) / run.iterationNanos()),
                        Format.optional(run.modelNanos(), Format::time),
                        Format.optional(run.overlap(), Format::ratio),
                        Format.ratio(series.speedUp(point, method))));
                if (!overLatency) {
                    cells.add(Format.ratio(series.speedUpOverFirstPoint(point, method)));
                }
                if (uneven) {
                    cells.add(Format.time(profile.meanIterationNanos()));
                    cells.add(Format.time((double) profile.iterationTimes().getValueAtPercentile(99)));
                    cells.add(Format.time((double) profile.iterationTimes().getMaxValue()));
                }
                table.add(cells);
            }
        }
        return table;
    }

    private static List<String> conclusions(Series series, List<String> names) {
        List<String> sentences = new ArrayList<>();
        boolean overLatency = series.axis() == Series.Axis.LATENCY;
        sentences.add("Times are medians. The spread is between their quartiles, and a smaller difference may be noise."
                + " Speed-up is of one iteration over " + names.get(0)
                + (overLatency ? "." : " on as many ranks; scaling is over it on the fewest."));
        if (series.all().stream().allMatch(Measurement::timesValid)) {
            if (overLatency) {
                Profile work = series.points().get(0).get(series.methods() - 1).baseline();
                sentences.add("S, the preconditioner plus SpMV that can hide a reduction, takes "
                        + Format.time(CostModel.productNanos(work)) + ".");
            }
            Findings findings = new Findings(series, names);
            sentences.addAll(findings.wins());
            if (series.methods() > 1) {
                sentences.add(findings.fastest());
            }
        }
        sentences.addAll(Circumstances.caveats(series.all()));
        return sentences;
    }
}
