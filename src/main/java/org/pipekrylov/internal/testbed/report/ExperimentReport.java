package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.Verdict;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.chart.ConvergenceChart;
import org.pipekrylov.internal.testbed.report.chart.MapChart;
import org.pipekrylov.internal.testbed.report.chart.PointCharts;
import org.pipekrylov.internal.testbed.report.chart.SeriesCharts;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.RunDescription;
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.internal.testbed.report.text.Table;
import org.pipekrylov.internal.testbed.report.text.VerdictSentences;

/** The report of a sweep over latency, over rank count, or over both. */
public final class ExperimentReport {
    private ExperimentReport() {}

    /** {@return the report} The text of a map has its grid of winners, and a row for each run only on request. */
    public static Report of(ExperimentResult results, boolean allRows) {
        Series series = results.series().get(0);
        Measurement first = series.first();
        boolean overRanks = series.axis() == Series.Axis.RANKS;
        boolean map = results.series().size() > 1;
        List<ReportBlock> body = new ArrayList<>(List.of(opening(results)));
        if (map) {
            results.byCondition().forEach((condition, all) -> {
                body.add(new Report.Paragraph("The winner" + (condition.isEmpty() ? "" : " with " + condition)
                        + ", and how many times as long the next takes. = is a tie."));
                body.add(ExperimentTables.winners(all));
            });
            body.addAll(TurningReport.tables(results.series()));
        }
        Table runs = ExperimentTables.runs(results);
        body.add(map && !allRows ? new Report.PageOnly(runs) : runs);
        body.add(new Report.Paragraph(notes(results)));
        List<Fields> rows = new ArrayList<>();
        for (List<Measurement> point : results.points()) {
            point.forEach(run -> rows.add(
                    overRanks ? RunFields.scaled(run, point.get(0), first) : RunFields.compared(run, point.get(0))));
        }
        Fields json = RunFields.several(
                        rows,
                        RunFields.settings(series.points().get(0).stream()
                                        .filter(run -> run.machine().noise().any())
                                        .findFirst()
                                        .orElse(first))
                                .put("solves", first.solve() != null)
                                .put("weak", series.weak()))
                .put("wins_from", map ? null : winsFrom(series))
                .put(
                        "winners",
                        results.series().stream()
                                .flatMap(each -> each.points().stream())
                                .map(ExperimentReport::winners)
                                .toList())
                .putAll(TurningReport.json(results));
        return new Report(
                title(results), VerdictSentences.of(results), body, json, rows, results.all(), () -> charts(results));
    }

    private static String title(ExperimentResult results) {
        Series series = results.series().get(0);
        List<Measurement> runs = results.all();
        List<String> varied = new ArrayList<>();
        addIfVaried(varied, "progress", runs, run -> run.machine().progress());
        addIfVaried(varied, "noise", runs, run -> run.machine().noise().any());
        addIfVaried(
                varied, "placement", runs, run -> String.valueOf(run.machine().placement()));
        addIfVaried(varied, "rank count", runs, Measurement::ranks);
        addIfVaried(varied, "reduction latency", runs, run -> run.machine().reductionNanos());
        addIfVaried(varied, "preconditioner", runs, run -> run.settings()
                .preconditioner()
                .toString());
        addIfVaried(varied, "method", runs, run -> run.solver().label().replaceFirst(" pc=.*", ""));
        String kind = results.series().size() > 1
                ? "Map of winners on "
                : series.first().overMpi()
                        ? "Comparison over MPI on "
                        : series.axis() == Series.Axis.LATENCY
                                ? "Comparison on "
                                : series.weak() ? "Weak scaling from " : "Strong scaling on ";
        return kind
                + series.first().solver().problem()
                + (varied.isEmpty() ? "" : ", varying " + Format.listed(varied));
    }

    private static void addIfVaried(
            List<String> names, String name, List<Measurement> runs, Function<Measurement, Object> value) {
        if (runs.stream().map(value).distinct().count() > 1) {
            names.add(name);
        }
    }

    /** The first is the one that shows what the experiment is about. */
    private static List<Fields> charts(ExperimentResult results) {
        Series series = results.series().get(0);
        List<Fields> charts = new ArrayList<>();
        if (results.series().size() > 1) {
            results.byCondition().forEach((condition, all) -> charts.add(MapChart.of(all, condition)));
            charts.addAll(PointCharts.of(results.series()));
        } else {
            charts.addAll(SeriesCharts.of(series));
            Conditions conditions = series.conditions();
            charts.addAll(conditions.machines().size() > 1 ? 0 : charts.size(), PointCharts.of(results.series()));
        }
        charts.addAll(
                results.all().stream().anyMatch(Measurement::succeeded) ? charts.size() : 0,
                ConvergenceChart.of(
                        "Convergence on " + Format.counted(series.first().ranks(), "rank"),
                        results.convergence().get()));
        return charts;
    }

    private static Report.Paragraph opening(ExperimentResult results) {
        Series series = results.series().get(0);
        List<Measurement> runs = results.all();
        Measurement first = series.first();
        MeasuredSolver last = runs.get(runs.size() - 1).solver();
        String preconditioners = Format.listed(runs.stream()
                .map(run -> run.settings().preconditioner().toString())
                .distinct()
                .toList());
        String ranks = last.settings().rankCount() == first.ranks()
                ? RunDescription.ranks(first)
                : "partition "
                        + Format.listed(runs.stream()
                                .map(run ->
                                        run.solver().statistics().partition().toString())
                                .distinct()
                                .toList());
        boolean oneLatency =
                series.axis() == Series.Axis.RANKS || series.points().size() == 1;
        return new Report.Paragraph(
                RunDescription.size(first.solver()) + (series.weak() ? ", growing to " + last.problem() : "")
                        + "; preconditioner " + preconditioners + "; " + ranks + ".",
                RunDescription.clock(first),
                RunDescription.network(
                        first,
                        new Conditions(series.conditions().machines().stream()
                                .map(machine -> oneLatency ? machine : machine.withReductionNanos(0))
                                .toList())));
    }

    private static List<String> notes(ExperimentResult results) {
        Series series = results.series().get(0);
        Measurement first = series.first();
        List<String> notes = new ArrayList<>();
        if (first.solve() != null) {
            notes.add("A solve runs to a true residual of "
                    + RunNotes.tolerance(first.stopping())
                    + ", with its start, restarts and checks. Set-up is not counted.");
        }
        notes.add("An iteration's time is a median. Speed-ups are over " + first.label()
                + (series.axis() == Series.Axis.RANKS
                        ? " on as many ranks; " + (series.weak() ? "efficiency" : "scaling")
                                + " is over it on the fewest."
                        : ".")
                + (first.uncertainty().shared().stream().allMatch(factor -> factor == 1)
                        ? " +- is the uncertainty, and a difference within it is a tie."
                        : " +- is how far a real machine may differ. Much of that strikes all methods alike,"
                                + " so a smaller difference can still be a win."));
        if (results.all().stream().anyMatch(Measurement::estimated)) {
            notes.add("~ marks a solve that was ESTIMATED and not run at that latency: the measured one without"
                    + " latency, plus what the virtual clock adds.");
        }
        if (first.timesValid()
                && series.axis() == Series.Axis.LATENCY
                && results.series().size() == 1) {
            notes.add("S, the preconditioner plus SpMV that can hide a reduction, takes "
                    + Format.time(series.hideableNanos()) + ".");
        }
        if (results.points().stream().anyMatch(ExperimentReport::iterationsDiffer)) {
            notes.add("Methods of one family have the same iterates in exact arithmetic. Rounding moves their"
                    + " iteration counts, often by a tenth, and will move them otherwise on another system.");
        }
        if (results.all().stream().anyMatch(run -> run.solveResult().converged())) {
            // Otherwise the verdict says it.
            notes.addAll(RunNotes.restarts(results.all()));
        }
        notes.addAll(RunNotes.caveats(results.all()));
        notes.addAll(RunNotes.choices(results.all()));
        return notes;
    }

    private static boolean iterationsDiffer(List<Measurement> point) {
        IntSummaryStatistics counts = point.stream()
                .filter(run -> Verdict.haveSameIterates(run, point.get(0)))
                .map(Measurement::solve)
                .filter(solve -> solve != null && solve.converged())
                .mapToInt(solve -> solve.result().iterations())
                .summaryStatistics();
        return counts.getMax() > 1.05 * counts.getMin();
    }

    private static Fields winsFrom(Series series) {
        Fields winsFrom = new Fields();
        for (int method = 1; method < series.methods(); method++) {
            int point = series.winsFrom(method);
            Measurement run = series.at(Math.max(0, point), method);
            Object place = series.axis() == Series.Axis.LATENCY
                    ? (Object) (run.machine().reductionNanos() / 1e9)
                    : (Object) run.ranks();
            winsFrom.put(run.label(), point < 0 ? null : place);
        }
        return winsFrom;
    }

    private static Fields winners(List<Measurement> point) {
        Verdict verdict = Verdict.of(point);
        return new Fields()
                .put("ranks", point.get(0).ranks())
                .putSeconds("reduction_latency_seconds", point.get(0).machine().reductionNanos())
                .put("by", point.get(0).solve() == null ? "iteration" : "solve")
                .put("variants", verdict.labels())
                .put("margin", verdict.margin())
                .put("margin_from_iterations", verdict.margin().isPresent() ? verdict.iterationFactor() : null);
    }
}
