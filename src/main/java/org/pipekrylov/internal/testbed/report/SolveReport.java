package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.auto.Choice;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.chart.ConvergenceChart;
import org.pipekrylov.internal.testbed.report.chart.PointCharts;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.RunDescription;
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The report of one run. */
public final class SolveReport {
    private SolveReport() {}

    public static Report of(Measurement run, Supplier<Convergence> history) {
        String method = run.solver().used().method().toString();
        List<ReportBlock> body = new ArrayList<>();
        body.add(opening(run));
        body.add(choice(run));
        body.add(summary(run));
        if (run.profile().iterations() > 0 && run.timesValid()) {
            body.add(whereTimeWent(run.profile()));
            body.add(new Report.Paragraph(RunNotes.caveats(List.of(run))));
            if (!run.simulated() && !run.timed()) {
                body.add(new Report.Paragraph(
                        "These times include the JIT's warm-up, during which kernels may run scalar;"
                                + " --iterations times warm ones."));
            }
        }
        body.add(new Report.Paragraph(RunNotes.hint(run)));
        Fields row = RunFields.of(run).putAll(RunFields.alone(run));
        return new Report(
                method + " on " + run.solver().problem(),
                List.of(verdict(run)),
                body,
                new Fields().putAll(row).put("settings", RunFields.settings(run)),
                List.of(row),
                List.of(run),
                () -> {
                    List<Fields> charts = new ArrayList<>(ConvergenceChart.of("Convergence", List.of(history.get())));
                    charts.addAll(PointCharts.of(List.of(new Series(Series.Axis.LATENCY, List.of(List.of(run))))));
                    return charts;
                });
    }

    /** {@return what was chosen and why, and the options that repeat it} */
    static Report.Paragraph choice(Measurement run) {
        Choice choice = run.solver().statistics().choice();
        List<String> sentences = new ArrayList<>(RunNotes.choices(List.of(run)));
        if (run.settings().automatic()) {
            sentences.add("To repeat the choice: " + Audience.COMMAND_LINE.read(choice.options()));
        }
        return new Report.Paragraph(sentences);
    }

    static Report.Paragraph opening(Measurement run) {
        return new Report.Paragraph(
                RunDescription.size(run.solver()) + "; preconditioner "
                        + run.settings().preconditioner().toString() + "; " + RunDescription.ranks(run) + ".",
                RunDescription.clock(run),
                RunDescription.network(run, Conditions.of(run.machine())));
    }

    private static String verdict(Measurement run) {
        String iterations = Format.counted(run.result().iterations(), "iteration");
        if (run.timed()) {
            return "Timed " + iterations
                    + (run.timesValid() ? ", of " + Format.time(run.iterationNanos()) + " each." : ".");
        }
        return (run.result().converged() ? "Solved in " : "Not solved after ")
                + iterations
                + (run.timesValid() ? " and " + Format.time(run.profile().totalNanos()) + "." : ".");
    }

    private static Table summary(Measurement run) {
        SolveResult result = run.result();
        Profile profile = run.profile();
        boolean seeksDigits = run.settings().auto().goal() == AutoSettings.Goal.DIGITS && !run.timed();
        Table table = new Table(2, "", "");
        table.add("status", run.status());
        table.add(
                "iterations",
                result.iterations() + " (" + Format.counted(result.replacements(), "replacement") + ", "
                        + Format.counted(result.restarts(), "restart") + ")");
        table.add(
                "true residual",
                Format.scientific(result.relativeResidual())
                        + (seeksDigits ? " of b" : " of b (tolerance " + RunNotes.tolerance(run.stopping()) + ")"));
        if (seeksDigits) {
            table.add("error estimate", estimate(run) + " (the aim is 1e-4 of x)");
        }
        table.add(
                "with rows scaled",
                Format.scientific(result.scaledResidual())
                        + (result.badlyScaled() ? ", and some rows are unsolved" : ""));
        if (profile.iterations() == 0) {
            return table;
        }
        table.add(
                "counted in each",
                "reductions " + Format.digits(profile.perIteration(Counter.REDUCTIONS)) + ", SpMVs "
                        + Format.digits(profile.perIteration(Counter.SPMVS))
                        + (profile.perIteration(Counter.PRECONDITIONER_SPMVS) == 0
                                ? ""
                                : " and " + Format.digits(profile.perIteration(Counter.PRECONDITIONER_SPMVS))
                                        + " in the preconditioner, halo exchanges "
                                        + Format.digits(profile.perIteration(Counter.HALOS))));
        if (!run.timesValid()) {
            table.add("times", "void: more ranks than cores");
            return table;
        }
        table.add(
                "total time",
                Format.time(profile.totalNanos())
                        + (run.simulated()
                                ? " +- " + Format.percent(run.uncertainty().total())
                                : "") + ", after a set-up of "
                        + Format.time(run.solver().statistics().nanos())
                        + (run.simulated() ? " of real time" : ""));
        table.add(
                "an iteration",
                "p50 " + Format.time(run.iterationNanos()) + tail(profile.iterationTimes()) + ", mean "
                        + Format.time(profile.meanIterationNanos()));
        table.add("its model", Format.optional(run.modelNanos(), Format::time));
        table.add(
                "a reduction",
                "p50 " + Format.time((double) profile.reductionTimes().getValueAtPercentile(50))
                        + tail(profile.reductionTimes()));
        table.add(
                "overlap",
                run.overlap().isPresent() ? Format.ratio(run.overlap().getAsDouble()) : "nothing to hide");
        return table;
    }

    static String estimate(Measurement run) {
        double estimate = run.result().accuracy().estimate();
        return Double.isNaN(estimate) ? "none" : Format.scientific(estimate);
    }

    private static String tail(Histogram times) {
        return ", p99 " + Format.time((double) times.getValueAtPercentile(99)) + ", max "
                + Format.time((double) times.getMaxValue());
    }

    private static Table whereTimeWent(Profile profile) {
        Table table = new Table(1, "where the time went", "mean of\nthe ranks", "share");
        for (Phase phase : Phase.ALL) {
            double nanos = profile.totalNanos(phase);
            table.add(phase.label(), Format.time(nanos), Format.percent(nanos / profile.totalNanos()));
        }
        return table;
    }
}
