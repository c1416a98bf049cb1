package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.pipekrylov.internal.solver.settings.Settings;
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
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.internal.testbed.report.text.VerdictSentences;

/** The report of a sweep over latency, over rank count, or over both. */
public final class ExperimentReport {
    private ExperimentReport() {}

    public static Report of(ExperimentResult results) {
        Series series = results.series().get(0);
        Measurement first = series.first();
        boolean overRanks = series.axis() == Series.Axis.RANKS;
        boolean map = results.series().size() > 1;
        List<ReportBlock> body = new ArrayList<>(List.of(opening(results)));
        if (map) {
            body.add(ExperimentTables.winners(results.series()));
        }
        body.add(ExperimentTables.runs(results));
        body.add(new Report.Paragraph(notes(results)));
        List<Fields> rows = new ArrayList<>();
        for (List<Measurement> point : results.points()) {
            point.forEach(run -> rows.add(
                    overRanks ? RunFields.scaled(run, point.get(0), first) : RunFields.compared(run, point.get(0))));
        }
        Fields json = RunFields.several(
                        rows,
                        RunFields.settings(first)
                                .put("solves", first.solve() != null)
                                .put("weak", series.weak()))
                .put("wins_from", map ? null : winsFrom(series))
                .put(
                        "winners",
                        results.series().stream()
                                .flatMap(each -> each.points().stream())
                                .map(ExperimentReport::winners)
                                .toList());
        String kind = map
                ? "Map of winners on "
                : first.overMpi()
                        ? "Methods compared over MPI on "
                        : !overRanks
                                ? "Reduction latency sweep on "
                                : series.weak() ? "Weak scaling from " : "Strong scaling on ";
        return new Report(
                kind + first.solver().problem(), VerdictSentences.of(results), body, json, rows, results.all(), () -> {
                    List<Fields> charts =
                            new ArrayList<>(map ? List.of(MapChart.of(results.series())) : SeriesCharts.of(series));
                    charts.addAll(PointCharts.of(results.series()));
                    charts.addAll(ConvergenceChart.of(
                            "Convergence on " + Format.counted(first.ranks(), "rank"),
                            results.convergence().get()));
                    return charts;
                });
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
                ? RunNotes.ranks(first)
                : "partition "
                        + Format.listed(runs.stream()
                                .map(run ->
                                        run.solver().statistics().partition().toString())
                                .distinct()
                                .toList());
        return new Report.Paragraph(
                RunNotes.size(first.solver()) + (series.weak() ? ", growing to " + last.problem() : "")
                        + "; preconditioner " + preconditioners + "; " + ranks + ".",
                RunNotes.clock(first),
                RunNotes.network(
                        first,
                        series.axis() == Series.Axis.RANKS
                                ? first.machine()
                                : first.machine().withReductionNanos(0)));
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
                + " +- is the uncertainty, and a difference within it is a tie.");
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
        Settings first = point.get(0).settings();
        IntSummaryStatistics counts = point.stream()
                .filter(run ->
                        run.settings().method().family().equals(first.method().family())
                                && run.settings().preconditioner().builtIn()
                                        == first.preconditioner().builtIn()
                                && !run.settings().method().restarts())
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
                .put("margin", verdict.margin());
    }
}
