package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.RunNotes;

/**
 * What a command found, ready for any of the outputs.
 *
 * @param verdict what people read first, if there is one
 * @param body what they read next
 * @param notices what they must know, besides the warnings about the runs
 * @param json what programs read
 * @param rows one for each run, for CSV
 * @param runs the measurements behind it, for traces and histograms
 * @param charts made only when a page is wanted, since that can take further solves
 */
public record Report(
        String title,
        List<String> verdict,
        List<ReportBlock> body,
        List<String> notices,
        Fields json,
        List<Fields> rows,
        List<Measurement> runs,
        Supplier<List<Fields>> charts) {
    public static final String MADE_UP =
            "No right-hand side was given, so b is made up: A times a vector whose entries are all 1/sqrt(n).";

    private static final int LINE_WIDTH = 100;

    /** Sentences, each of which starts a line. */
    public record Paragraph(List<String> sentences) implements ReportBlock {
        public Paragraph(String... sentences) {
            this(List.of(sentences));
        }

        @Override
        public String text() {
            return sentences.stream().map(Report::wrapped).collect(Collectors.joining("\n"));
        }

        @Override
        public Fields fields() {
            return new Fields().put("sentences", sentences);
        }
    }

    /** A block that is too long for a terminal. */
    public record PageOnly(ReportBlock block) implements ReportBlock {
        @Override
        public String text() {
            return "";
        }

        @Override
        public Fields fields() {
            return block.fields();
        }
    }

    /** Text whose lines stay as they are. */
    record Listing(String text) implements ReportBlock {
        @Override
        public Fields fields() {
            return new Fields().put("sentences", text.lines().toList());
        }
    }

    public Report(
            String title,
            List<String> verdict,
            List<ReportBlock> body,
            Fields json,
            List<Fields> rows,
            List<Measurement> runs,
            Supplier<List<Fields>> charts) {
        this(title, verdict, body, List.of(), json, rows, runs, charts);
    }

    /** {@return this report, marked as that of an experiment which something ended early} */
    public Report unfinished(String cause) {
        List<String> notice = List.of(cause + ": only the " + Format.counted(rows.size(), "run") + " finished by then "
                + (rows.size() == 1 ? "is" : "are") + " reported.");
        return new Report(
                title, verdict, body, notice, new Fields().putAll(json).put("unfinished", true), rows, runs, charts);
    }

    /** {@return this report, saying where its right-hand sides came from} */
    public Report with(LinearSystems.Origin origin) {
        Fields field = new Fields().put("rhs_made_up", origin != LinearSystems.Origin.GIVEN);
        List<ReportBlock> blocks = new ArrayList<>(body);
        List<String> told = new ArrayList<>(notices);
        if (origin == LinearSystems.Origin.MADE_UP) {
            blocks.add(0, new Paragraph(MADE_UP));
            if (runs.stream().anyMatch(run -> run.result().diagnosis().rowsSumToZero())) {
                told.add("The matrix's rows sum to zero, so the made-up b is zero but for rounding, and the result"
                        + " says nothing of your system. Solve it with a b of your own in --rhs.");
            }
        }
        List<Fields> marked =
                rows.stream().map(row -> new Fields().putAll(row).putAll(field)).toList();
        return new Report(
                title, verdict, blocks, told, new Fields().putAll(json).putAll(field), marked, runs, charts);
    }

    public List<String> warnings() {
        return Stream.concat(notices.stream(), RunNotes.warnings(runs).stream().map(Audience.COMMAND_LINE::read))
                .toList();
    }

    /** {@return a report that has no runs and no charts} */
    static Report listing(String title, List<ReportBlock> body, Fields json, List<Fields> rows) {
        return new Report(title, List.of(), body, json, rows, List.of(), List::of);
    }

    public String text() {
        List<String> parts = new ArrayList<>(List.of(title));
        Stream.concat(Stream.of(new Paragraph(verdict)), body.stream())
                .map(ReportBlock::text)
                .filter(text -> !text.isEmpty())
                .forEach(parts::add);
        return String.join("\n\n", parts);
    }

    private static String wrapped(String sentence) {
        if (sentence.length() <= LINE_WIDTH) {
            return sentence;
        }
        // A number stays with its unit.
        return sentence.replaceAll("(?=.{" + (LINE_WIDTH + 1) + "})(.{1," + LINE_WIDTH + "})(?<!\\d) ", "$1\n");
    }
}
