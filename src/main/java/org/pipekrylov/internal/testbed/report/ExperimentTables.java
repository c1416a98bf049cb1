package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.Verdict;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The tables of an experiment. */
final class ExperimentTables {
    /** A column of figures, given a run and the first one at its point. */
    private record Column(String heading, BiFunction<Measurement, Measurement, String> cell) {}

    private ExperimentTables() {}

    /** {@return a row for each run: its solve, and beside that its iteration} */
    static Table runs(ExperimentResult results) {
        Series series = results.series().get(0);
        boolean overRanks = series.axis() == Series.Axis.RANKS;
        boolean byRanks = overRanks || series.first().overMpi();
        boolean map = results.points().stream()
                                .map(point -> point.get(0).ranks())
                                .distinct()
                                .count()
                        > 1
                && !overRanks;
        List<Column> columns = new ArrayList<>();
        if (series.first().solve() != null) {
            columns.addAll(solveColumns(overRanks ? series : null));
        }
        columns.addAll(iterationColumns(results, overRanks && series.first().solve() == null ? series : null));
        List<String> headings = new ArrayList<>(
                map
                        ? List.of("ranks", "added\nlatency", "method")
                        : List.of(byRanks ? "ranks" : "added\nlatency", "method"));
        int names = headings.size();
        columns.forEach(column -> headings.add(column.heading));
        Table table = new Table(names, headings);
        for (List<Measurement> point : results.points()) {
            Measurement first = point.get(0);
            List<String> place = List.of(
                            first.ranks() + (first.machine().extrapolates(first.ranks()) ? " (extrapolated)" : ""),
                            Format.time(first.machine().reductionNanos()))
                    .subList(byRanks || map ? 0 : 1, byRanks ? 1 : 2);
            for (int index = 0; index < point.size(); index++) {
                Measurement run = point.get(index);
                List<String> cells = new ArrayList<>(index == 0 ? place : Collections.nCopies(place.size(), ""));
                cells.add(run.label());
                columns.forEach(column -> cells.add(column.cell.apply(run, first)));
                table.add(cells);
            }
        }
        return table;
    }

    /** {@return the winner and its margin, with a row for each latency and a column for each rank count} */
    static Table winners(List<Series> map) {
        List<String> headings = new ArrayList<>(List.of("added latency"));
        map.forEach(series -> headings.add(Format.counted(series.first().ranks(), "rank")));
        Table table = new Table(headings.size(), headings);
        for (int point = 0; point < map.get(0).points().size(); point++) {
            List<String> cells = new ArrayList<>(
                    List.of(Format.time(map.get(0).of(0).get(point).machine().reductionNanos())));
            for (Series series : map) {
                Verdict verdict = Verdict.of(series.points().get(point));
                cells.add(
                        verdict.winners().isEmpty()
                                ? "none"
                                : verdict.tie()
                                        ? (verdict.winners().size() > 2
                                                ? verdict.labels().get(0) + " = "
                                                        + (verdict.winners().size() - 1) + " others"
                                                : String.join(" = ", verdict.labels()))
                                        : verdict.labels().get(0) + " "
                                                + Format.optional(verdict.margin(), Format::ratio));
            }
            table.add(cells);
        }
        return table;
    }

    private static List<Column> solveColumns(@Nullable Series scaled) {
        List<Column> columns = new ArrayList<>(List.of(
                new Column(
                        "iter-\nations",
                        (run, first) ->
                                Integer.toString(run.wholeSolve().result().iterations())),
                new Column(
                        "solve",
                        (run, first) -> !run.wholeSolve().converged()
                                ? run.wholeSolve().result().status().toString()
                                : run.timesValid()
                                        ? (run.wholeSolve().estimated() ? "~" : "")
                                                + Format.time(
                                                        run.wholeSolve().time().nanos())
                                        : "void"),
                new Column("+-", (run, first) -> run.score()
                        .map(time -> Format.percent(time.uncertainty()))
                        .orElse(Format.ABSENT)),
                new Column(
                        "speed-\nup",
                        (run, first) -> Format.optional(Series.solveSpeedUp(run, first), Format::ratio))));
        if (scaled != null) {
            columns.add(new Column(
                    scalingHeading(scaled),
                    (run, first) -> Format.optional(Series.solveSpeedUp(run, scaled.first()), Format::ratio)));
        }
        return columns;
    }

    private static List<Column> iterationColumns(ExperimentResult results, @Nullable Series scaled) {
        List<Column> columns = new ArrayList<>(List.of(
                new Column(
                        "an\niteration",
                        (run, first) -> Format.time(run.iterationNanos()) + (run.timesValid() ? "" : " (void)")),
                new Column("+-", (run, first) -> Format.percent(run.iteration().uncertainty())),
                new Column("speed-\nup", (run, first) -> Format.ratio(first.iterationNanos() / run.iterationNanos())),
                new Column("model", (run, first) -> Format.optional(run.modelNanos(), Format::time)),
                new Column("overlap", (run, first) -> Format.optional(run.overlap(), Format::ratio))));
        if (scaled != null) {
            columns.add(new Column(
                    scalingHeading(scaled),
                    (run, first) -> Format.ratio(scaled.first().iterationNanos() / run.iterationNanos())));
        }
        if (results.all().stream()
                .anyMatch(run -> run.machine().noise().any()
                        || run.settings().method().restarts()
                        || hasUnevenIterations(run))) {
            columns.add(
                    new Column("mean", (run, first) -> Format.time(run.profile().meanIterationNanos())));
            columns.add(new Column(
                    "p99",
                    (run, first) ->
                            Format.time((double) run.profile().iterationTimes().getValueAtPercentile(99))));
        }
        return columns;
    }

    /** Blocks that are cut short, for one, leave a median that says little about the solve. */
    private static boolean hasUnevenIterations(Measurement run) {
        return Math.abs(run.profile().meanIterationNanos() / run.iterationNanos() - 1) > 0.25;
    }

    private static String scalingHeading(Series series) {
        return series.weak() ? "effi-\nciency" : "scaling";
    }
}
