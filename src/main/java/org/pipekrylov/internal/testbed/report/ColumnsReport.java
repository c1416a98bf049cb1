package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.chart.ConvergenceChart;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The report of solves with one matrix and several right-hand sides. */
public final class ColumnsReport {
    private ColumnsReport() {}

    /** Takes the runs that are finished, of so many columns. */
    public static Report of(List<Measurement> runs, int columns, IntFunction<Convergence> history) {
        Measurement first = runs.get(0);
        String method = runs.get(runs.size() - 1).solver().used().method().toString();
        boolean estimates = first.settings().auto().goal() == AutoSettings.Goal.DIGITS;
        Table table = estimates
                ? new Table(2, "column", "status", "iterations", "true\nresidual", "time", "error\nestimate")
                : new Table(2, "column", "status", "iterations", "true\nresidual", "time");
        List<Fields> rows = new ArrayList<>();
        for (Measurement run : runs) {
            int column = rows.size() + 1;
            List<String> cells = new ArrayList<>(List.of(
                    Integer.toString(column),
                    run.status(),
                    Integer.toString(run.result().iterations()),
                    Format.scientific(run.result().relativeResidual()),
                    run.timesValid() ? Format.time(run.profile().totalNanos()) : "void"));
            if (estimates) {
                cells.add(SolveReport.estimate(run));
            }
            table.add(cells);
            rows.add(RunFields.of(run).put("column", column).putAll(RunFields.alone(run)));
        }
        List<String> hints = runs.stream()
                .map(RunNotes::hint)
                .filter(hint -> !hint.isEmpty())
                .distinct()
                .toList();
        return new Report(
                method + " on " + first.solver().problem(),
                List.of("Solved for "
                        + runs.stream().filter(run -> run.result().converged()).count() + " of " + columns
                        + " right-hand sides."),
                List.of(
                        SolveReport.opening(first),
                        SolveReport.choice(runs.get(runs.size() - 1)),
                        table,
                        new Report.Paragraph(hints)),
                RunFields.several(rows, RunFields.settings(first)),
                rows,
                runs,
                () -> List.of(ConvergenceChart.withFrames(
                                "Convergence",
                                IntStream.range(0, runs.size())
                                        .mapToObj(column -> ConvergenceChart.frame(List.of(history.apply(column)))
                                                .put("label", "column " + (column + 1)))
                                        .toList())
                        .put("slider", "Right-hand side")));
    }
}
