package org.pipekrylov.internal.testbed.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.files.download.CatalogueEntry;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.paper.PaperAccuracy.Results;
import org.pipekrylov.internal.testbed.paper.PaperAccuracy.Run;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.chart.Chart;
import org.pipekrylov.internal.testbed.report.chart.ConvergenceChart;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.Table;

/** Our Tables 2 and 3 and our accuracy experiment, beside the paper's. */
public final class AccuracyReport {
    private static final String AS_PRINTED =
            "The methods run as printed, with no restart but the cycles that GMRES and pl-cg have of their own."
                    + " As in the paper, a residual is the norm of b - A x and not relative.";

    private static final Fields ABSOLUTE = Chart.axis("norm of b - A x", Chart.Unit.RESIDUAL, 10);

    private AccuracyReport() {}

    public static Report table2(Results results) {
        List<String> findings = new ArrayList<>();
        for (Variant variant : variantsOf(results)) {
            findings.add(variant.label() + " takes "
                    + Format.ratio(geometricMean(results, trials -> iterationRatio(runOf(variant, trials))))
                    + " times the paper's iterations, as a geometric mean.");
        }
        return report(
                "Table 2: iterations to a recurred relative residual of 1e-6",
                results,
                sideBySide(results, true),
                findings,
                List.of(dots(
                        results,
                        "Iterations, ours and the paper's",
                        Chart.axis("iterations", Chart.Unit.NUMBER, 10),
                        String.join(" ", findings),
                        true)));
    }

    public static Report table3(Results results) {
        List<String> findings = digitsLost(results);
        List<Fields> frames = results.problems().stream()
                .map(trials -> ConvergenceChart.frame(histories(trials))
                        .put("label", trials.get(0).problem()))
                .toList();
        return report(
                "Table 3: the smallest true residual that each method reaches",
                results,
                sideBySide(results, false),
                findings,
                List.of(
                        dots(
                                results,
                                "Best residual, ours and the paper's",
                                Chart.axis("best norm of b - A x", Chart.Unit.RESIDUAL, 10),
                                String.join(" ", findings),
                                false),
                        ConvergenceChart.withFrames("Convergence", frames)
                                .put("y", ABSOLUTE)
                                .put("slider", "Matrix")));
    }

    public static Report attainable(Results results) {
        List<Run> trials = results.problems().get(0);
        List<String> unfinished = trials.stream()
                .filter(Run::stillFalling)
                .map(trial -> trial.variant().label())
                .toList();
        Table table = new Table(1, "method", "best\nresidual", "paper's", "at\niteration", "replacements\nby then");
        trials.forEach(trial -> table.add(
                trial.variant().label(),
                Format.scientific(trial.residual()),
                paperResidual(trial),
                trial.iterations(),
                trial.replacements()));
        return report(
                "Attainable accuracy on " + trials.get(0).problem() + ", in at most 2000 iterations",
                results,
                table,
                unfinished.isEmpty()
                        ? digitsLost(results)
                        : List.of("The residual of " + Format.listed(unfinished)
                                + " was still falling at the last iteration, so the methods' accuracy"
                                + " cannot be compared. Try a smaller --size."),
                ConvergenceChart.of("Convergence", histories(trials)).stream()
                        .map(chart -> chart.put("y", ABSOLUTE))
                        .toList());
    }

    private static Report report(
            String title, Results results, Table table, List<String> findings, List<Fields> charts) {
        List<ReportBlock> body = new ArrayList<>();
        if (!results.problems().isEmpty()) {
            body.addAll(List.of(new Report.Paragraph(AS_PRINTED), table));
        }
        List<String> missing =
                results.missing().stream().map(CatalogueEntry::name).toList();
        if (!missing.isEmpty()) {
            body.add(new Report.Paragraph(
                    "Not found: " + String.join(", ", missing) + ".",
                    "Get them with 'pipekrylov matrices fetch paper', or name a folder that has them."));
        }
        List<Fields> rows = results.problems().stream()
                .flatMap(List::stream)
                .map(AccuracyReport::row)
                .toList();
        return new Report(
                title,
                findings,
                body,
                new Fields().put("runs", rows).put("missing", missing),
                rows,
                List.of(),
                () -> charts);
    }

    private static Fields row(Run trial) {
        return new Fields()
                .put("problem", trial.problem())
                .put("method", trial.variant().method().toString())
                .put("variant", trial.variant().label())
                .put("pc", trial.preconditioner())
                .put("iterations", trial.iterations())
                .put("residual", trial.residual())
                .put("relative_residual", trial.residual() / trial.rightHandNorm())
                .put("replacements", trial.replacements())
                .put("paper_iterations", paperIterations(trial))
                .put("paper_residual", trial.paper().map(CatalogueEntry.Outcome::residual));
    }

    private static Table sideBySide(Results results, boolean withPaperIterations) {
        List<String> headings = new ArrayList<>(List.of("matrix", "pc"));
        for (Variant variant : variantsOf(results)) {
            headings.add(variant.label().replace("p-bicgstab-", "with ") + "\niter");
            if (withPaperIterations) {
                headings.add("paper");
            }
            headings.add("residual");
            if (variant.replacing() != Variant.Replacing.AUTOMATIC) {
                headings.add("paper");
            }
        }
        Table table = new Table(2, headings);
        for (List<Run> trials : results.problems()) {
            List<String> cells = new ArrayList<>(List.of(
                    trials.get(0).problem(), trials.get(0).preconditioner().toString()));
            for (Run trial : trials) {
                cells.add(Integer.toString(trial.iterations()));
                if (withPaperIterations) {
                    cells.add(Format.optional(paperIterations(trial)));
                }
                cells.add(Format.scientific(trial.residual()));
                if (trial.variant().replacing() != Variant.Replacing.AUTOMATIC) {
                    cells.add(paperResidual(trial));
                }
            }
            table.add(cells);
        }
        return table;
    }

    private static List<String> digitsLost(Results results) {
        List<String> sentences = new ArrayList<>();
        for (Variant variant : variantsOf(results).stream().skip(1).toList()) {
            double ours = geometricMean(
                    results,
                    trials -> runOf(variant, trials).residual() / trials.get(0).residual());
            double theirs =
                    geometricMean(results, trials -> paperValue(runOf(variant, trials)) / paperValue(trials.get(0)));
            sentences.add(variant.label() + " " + digits(ours) + " against "
                    + variantsOf(results).get(0).label()
                    + (results.problems().size() > 1 ? ", on average" : "")
                    + (Double.isNaN(theirs) ? "." : "; in the paper it " + digits(theirs) + "."));
        }
        if (variantsOf(results).stream().anyMatch(variant -> variant.replacing() != Variant.Replacing.NEVER)) {
            sentences.add(
                    "'rr' replaces at the paper's period; 'auto' is this project's default, and not in the paper.");
        }
        return sentences;
    }

    private static String digits(double ratio) {
        double lost = Math.log10(ratio);
        return Math.abs(lost) < 0.05
                ? "loses no digits"
                : (lost >= 0 ? "loses " : "gains ") + Math.round(10 * Math.abs(lost)) / 10.0 + " digits";
    }

    private static Fields dots(Results results, String title, Fields axis, String finding, boolean iterations) {
        List<Fields> series = new ArrayList<>();
        for (Variant variant : variantsOf(results)) {
            List<Run> trials = results.problems().stream()
                    .map(each -> runOf(variant, each))
                    .toList();
            series.add(Chart.line(
                    variant.label(),
                    variant.label(),
                    Chart.Stroke.POINTS,
                    byMatrix(trials, trial -> iterations ? trial.iterations() : trial.residual())));
            series.add(Chart.line(
                    variant.label() + " in the paper",
                    variant.label(),
                    Chart.Stroke.MARKS,
                    byMatrix(
                            trials,
                            trial -> iterations ? trial.iterations() / iterationRatio(trial) : paperValue(trial))));
        }
        List<String> names = results.problems().stream()
                .map(trials -> trials.get(0).problem())
                .toList();
        return Chart.of(
                        "dots",
                        title,
                        Chart.axis("", Chart.Unit.NUMBER, 0),
                        axis,
                        List.of(Chart.frame(finding, series).put("categories", names)))
                .put("key", "Dots are ours, and open diamonds the paper's.");
    }

    private static List<List<Double>> byMatrix(List<Run> trials, ToDoubleFunction<Run> value) {
        return IntStream.range(0, trials.size())
                .mapToObj(matrix -> List.of((double) matrix, value.applyAsDouble(trials.get(matrix))))
                .toList();
    }

    private static List<Convergence> histories(List<Run> trials) {
        return trials.stream()
                .map(trial -> new Convergence(
                        trial.variant().label(),
                        trial.history().stream()
                                .map(point -> point.times(trial.rightHandNorm()))
                                .toList()))
                .toList();
    }

    private static Run runOf(Variant variant, List<Run> trials) {
        return trials.stream()
                .filter(trial -> trial.variant().equals(variant))
                .findFirst()
                .orElseThrow();
    }

    private static List<Variant> variantsOf(Results results) {
        return results.problems().stream()
                .limit(1)
                .flatMap(List::stream)
                .map(Run::variant)
                .toList();
    }

    private static double geometricMean(Results results, ToDoubleFunction<List<Run>> ratio) {
        return Math.exp(results.problems().stream()
                .mapToDouble(ratio)
                .map(Math::log)
                .average()
                .orElse(Double.NaN));
    }

    private static double iterationRatio(Run trial) {
        OptionalInt paper = paperIterations(trial);
        return paper.isPresent() ? (double) trial.iterations() / paper.getAsInt() : Double.NaN;
    }

    private static OptionalInt paperIterations(Run trial) {
        return trial.paper().map(CatalogueEntry.Outcome::iterations).orElse(OptionalInt.empty());
    }

    private static double paperValue(Run trial) {
        return trial.paper().map(CatalogueEntry.Outcome::residual).orElse(Double.NaN);
    }

    private static String paperResidual(Run trial) {
        return trial.paper().isPresent() ? Format.scientific(paperValue(trial)) : Format.ABSENT;
    }
}
