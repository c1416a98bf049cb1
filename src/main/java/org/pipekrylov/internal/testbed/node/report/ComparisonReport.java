package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.testbed.node.NodeDescription;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.Report.PageOnly;
import org.pipekrylov.internal.testbed.report.Report.Paragraph;
import org.pipekrylov.internal.testbed.report.chart.Chart;
import org.pipekrylov.internal.testbed.report.chart.Chart.Stroke;
import org.pipekrylov.internal.testbed.report.chart.Chart.Unit;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The report on what changed from one study to another. */
public final class ComparisonReport {
    /** A longer bar is cut at this factor, or it would flatten the rest of its chart. */
    private static final double LONGEST_BAR = 3;

    private final Study before;
    private final Study after;
    private final StudyComparison comparison;

    private ComparisonReport(Study before, Study after) {
        this.before = before;
        this.after = after;
        comparison = StudyComparison.of(before, after);
    }

    public static Report of(String firstName, Study first, String secondName, Study second) {
        ComparisonReport report = new ComparisonReport(first, second);
        List<ReportBlock> body = new ArrayList<>();
        body.add(new Paragraph(about("first", firstName, first), about("second", secondName, second)));
        body.addAll(report.blocks());
        List<String> warnings = Stream.concat(
                        Doubt.warnings(first).stream().map(warning -> "First run: " + warning),
                        Doubt.warnings(second).stream().map(warning -> "Second run: " + warning))
                .toList();
        return new Report(
                "What changed from " + firstName + " to " + secondName,
                report.verdict(),
                body,
                warnings,
                new Fields(),
                List.of(),
                List.of(),
                report::charts);
    }

    private static String about(String which, String name, Study study) {
        return "The " + which + " run, " + name + (study.note().isEmpty() ? "" : " (" + study.note() + ")")
                + ", started " + study.started() + ".";
    }

    private List<String> verdict() {
        List<Change> changes = comparison.changes();
        if (changes.isEmpty()) {
            return List.of("The runs have no measurement in common.");
        }
        List<String> verdict = new ArrayList<>();
        double[] noise = changes.stream()
                .filter(ComparisonReport::judged)
                .mapToDouble(Change::noise)
                .toArray();
        if (noise.length > 0) {
            verdict.add(counts(changes));
            verdict.add("The noise of a typical figure is a factor of " + factor(Samples.median(noise))
                    + ", and a smaller change goes unseen. More --forks lower that.");
        }
        if (noise.length < changes.size()) {
            verdict.add(Format.counted(changes.size() - noise.length, "figure")
                    + " cannot be judged, since that takes at least two JVMs in each run.");
        }
        verdict.add(
                differences().isEmpty()
                        ? "The machines and the JVMs are described alike."
                        : "The machines or the JVMs differ, as is listed below.");
        return verdict;
    }

    private static String counts(List<Change> changes) {
        List<Change> beyond = changes.stream().filter(Change::beyondNoise).toList();
        long faster = beyond.stream().filter(change -> change.speedUp() > 1).count();
        String all =
                Format.counted(changes.stream().filter(ComparisonReport::judged).count(), "figure");
        if (beyond.isEmpty()) {
            return "Of " + all + ", none changed beyond the noise.";
        }
        Change largest =
                Collections.max(beyond, Comparator.comparingDouble(change -> Math.abs(Math.log(change.speedUp()))));
        return "Of " + all + ", " + beyond.size() + " changed beyond the noise: " + faster + " faster and "
                + (beyond.size() - faster) + " slower. The largest change is to " + Format.ratio(largest.speedUp())
                + " times the speed, in " + largest.label() + ".";
    }

    private List<ReportBlock> blocks() {
        List<ReportBlock> blocks = new ArrayList<>();
        if (!comparison.beyondNoise().isEmpty()) {
            blocks.add(table("Beyond the noise", comparison.beyondNoise()));
        }
        blocks.add(new Paragraph(differences()));
        blocks.addAll(only("first", comparison.onlyBefore()));
        blocks.addAll(only("second", comparison.onlyAfter()));
        List<Change> rest = comparison.changes().stream()
                .filter(change -> !change.beyondNoise())
                .toList();
        if (!rest.isEmpty()) {
            blocks.add(new PageOnly(table("Not beyond the noise", rest)));
        }
        return blocks;
    }

    private Table table(String heading, List<Change> changes) {
        Table table = new Table(1, heading, "first", "second", "times\nas fast", "noise,\na factor of", "doubts");
        for (Change change : changes) {
            Point point = change.point();
            List<Doubt> doubts = Stream.of(before, after)
                    .flatMap(study -> study.plan().stream()
                            .filter(own -> own.label().equals(point.label()))
                            .flatMap(own -> Doubt.about(study, own).stream()))
                    .distinct()
                    .toList();
            table.add(
                    change.label(),
                    ForkValues.text(point, change.before().mean()),
                    ForkValues.text(point, change.after().mean()),
                    Format.ratio(change.speedUp()),
                    judged(change) ? factor(change.noise()) : "unknown",
                    Doubt.words(doubts));
        }
        return table;
    }

    private List<String> differences() {
        Map<String, String> one = before.node().allFacts();
        Map<String, String> other = after.node().allFacts();
        Set<String> names = new LinkedHashSet<>(one.keySet());
        names.addAll(other.keySet());
        List<String> sentences = new ArrayList<>();
        for (String name : names) {
            String first = one.getOrDefault(name, "unknown");
            String second = other.getOrDefault(name, "unknown");
            if (!first.equals(second)) {
                sentences.add("The runs differ in " + name + ": first " + first + "; then " + second + ".");
            }
        }
        ownOptions("first", before.node(), after.node(), sentences);
        ownOptions("second", after.node(), before.node(), sentences);
        return sentences;
    }

    private static void ownOptions(String which, NodeDescription one, NodeDescription other, List<String> sentences) {
        List<String> own = new ArrayList<>(one.options());
        own.removeAll(other.options());
        if (!own.isEmpty()) {
            sentences.add("Only the " + which + " has the JVM options " + String.join(" ", own));
        }
    }

    private static List<ReportBlock> only(String which, List<Point> points) {
        Table table = new Table(1, "Only in the " + which + " run");
        points.forEach(point -> table.add(point.label()));
        return points.isEmpty() ? List.of() : List.of(table);
    }

    private List<Fields> charts() {
        return StudyReport.grouped(
                        comparison.changes(), change -> change.point().topic())
                .stream()
                .map(ComparisonReport::chart)
                .toList();
    }

    private static Fields chart(List<Change> changes) {
        Point first = changes.get(0).point();
        List<Level> levels = first.part() == Point.Part.MESSAGES
                ? changes.stream()
                        .map(change -> StudyCharts.level(change.point()))
                        .distinct()
                        .toList()
                : List.of();
        ToDoubleFunction<Change> place =
                change -> levels.isEmpty() ? change.point().ranks() : levels.indexOf(StudyCharts.level(change.point()));
        List<Fields> lines = new ArrayList<>();
        List<Fields> rings = new ArrayList<>();
        for (List<Change> line : StudyReport.grouped(changes, Change::series)) {
            String name = line.get(0).series();
            List<List<Double>> dots = new ArrayList<>();
            List<List<Double>> beyond = new ArrayList<>();
            for (Change change : line) {
                double bar = Math.min(change.noise(), LONGEST_BAR);
                double ratio = change.speedUp();
                dots.add(List.of(place.applyAsDouble(change), ratio, ratio / bar, ratio * bar));
                if (change.beyondNoise()) {
                    beyond.add(List.of(place.applyAsDouble(change), ratio));
                }
            }
            lines.add(Chart.line(name, name, Stroke.POINTS, dots));
            rings.addAll(StudyLines.ringed("beyond the noise", name, beyond));
        }
        List<List<Double>> unchanged = changes.stream()
                .map(change -> List.of(place.applyAsDouble(change), 1.0))
                .distinct()
                .toList();
        for (List<List<Double>> stretch : levels.isEmpty()
                ? List.of(unchanged)
                : unchanged.stream().map(List::of).toList()) {
            lines.add(Chart.line("no change", "limit", Stroke.DASHED, stretch).put("legend", "no change"));
        }
        lines.addAll(rings);
        String finding =
                changes.stream().anyMatch(ComparisonReport::judged) ? counts(changes) : "The noise is unknown.";
        return Chart.of(
                        levels.isEmpty() ? "lines" : "dots",
                        StudyCharts.title(first),
                        levels.isEmpty() ? StudyCharts.RANKS : Chart.axis("level", Unit.NUMBER, 0),
                        Chart.axis("speed of the second run over the first", Unit.NUMBER, 10),
                        List.of(Chart.frame(finding, lines).put("categories", StudyCharts.categories(levels))))
                .put(
                        "key",
                        "Above 1 the second run is faster. A bar is the noise, cut off at a factor of "
                                + Format.digits(LONGEST_BAR) + ". It comes from how a point's JVMs differ, allows for"
                                + " the number of figures that are compared, and adds "
                                + Format.percent(Change.DRIFT) + " for drift between runs.");
    }

    private static boolean judged(Change change) {
        return change.before().count() > 1 && change.after().count() > 1;
    }

    private static String factor(double noise) {
        return noise < 100 ? Format.ratio(noise) : "over 100";
    }
}
