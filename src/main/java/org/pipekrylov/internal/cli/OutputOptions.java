package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.cli.process.InterruptHandler;
import org.pipekrylov.internal.cli.usage.OutputFormat;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.InputFile;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.export.DataFiles;
import org.pipekrylov.internal.testbed.report.export.HtmlPage;
import org.pipekrylov.internal.testbed.report.export.TraceFile;
import org.pipekrylov.internal.testbed.report.text.Fields;
import picocli.CommandLine.Option;

/** The files that an experiment can write. */
final class OutputOptions extends JsonOption {
    /** Enough of a trace for the page to find a few typical iterations. */
    private static final int PAGE_SPANS = 1 << 18;

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description =
                    "Write one row for each run. For any output, - is standard output, in the place of the table.")
    private @Nullable Path csv;

    @Option(names = "--report", paramLabel = "FILE", description = "Write charts, as one HTML page that works offline.")
    private @Nullable Path page;

    @Option(names = "--trace", paramLabel = "FILE", description = "Write a Chrome trace, which Perfetto opens.")
    private @Nullable Path trace;

    @Option(
            names = "--histograms",
            paramLabel = "FILE",
            description = "Write the times of reductions and iterations as an HdrHistogram log.")
    private @Nullable Path histograms;

    private boolean piped;
    private LinearSystems.@Nullable Origin origin;

    /** Makes every output say whether the right-hand side is the user's. */
    void tell(LinearSystems.Origin rightHandSide) {
        origin = rightHandSide;
    }

    /** Writes a page there, unless the user has chosen one. */
    void reportTo(Path file) {
        page = Objects.requireNonNullElse(page, file);
    }

    boolean wantsTrace() {
        return trace != null;
    }

    boolean wantsTimes() {
        return trace != null || histograms != null;
    }

    /** {@return the room that each rank of a single run needs for its trace} */
    int spansPerRank(int ranks) {
        return (trace != null ? TraceFile.MOST_SPANS : page != null ? PAGE_SPANS : 0) / ranks;
    }

    /**
     * Fails now, before any work, if a file could not be written or would overwrite another that the command uses.
     *
     * @param inputs names that may be files
     */
    void check(List<String> inputs, @Nullable Path... others) throws IOException {
        List<@Nullable Path> outputs = new ArrayList<>(Arrays.asList(csv, page, trace, histograms));
        outputs.addAll(Arrays.asList(others));
        piped |= checkFiles(inputs, json, outputs);
    }

    /** Warns of each file whose name promises another format. */
    void noteMisnamed(Console console) {
        OutputFormat.CSV.misnamed(csv).ifPresent(console::notice);
        OutputFormat.HTML.misnamed(page).ifPresent(console::notice);
        OutputFormat.JSON.misnamed(trace).ifPresent(console::notice);
        OutputFormat.HISTOGRAM_LOG.misnamed(histograms).ifPresent(console::notice);
    }

    /** {@return whether one of some outputs is standard output} It fails as {@link #check} does. */
    static boolean checkFiles(List<String> inputs, boolean json, List<@Nullable Path> outputs) throws IOException {
        List<Path> taken = new ArrayList<>();
        inputs.stream()
                .flatMap(name -> InputFile.pathOf(name).stream())
                .filter(Files::isRegularFile)
                .forEach(taken::add);
        long dashes = outputs.stream()
                .filter(output -> output != null && AtomicFile.isStandardOutput(output))
                .count();
        if (dashes + (json ? 1 : 0) > 1) {
            throw new IllegalArgumentException(
                    "only one output can go to standard output, and --json is one; name a file for the others");
        }
        for (Path output : outputs) {
            if (output != null && !AtomicFile.isStandardOutput(output)) {
                AtomicFile.checkWritable(output);
                for (Path other : taken) {
                    if (sameFile(output, other)) {
                        throw new IllegalArgumentException(
                                "cannot write " + output + ": this command already reads or writes that file");
                    }
                }
                taken.add(output);
            }
        }
        return dashes > 0;
    }

    /** An experiment, which an interrupt ends early: with what is finished, or by {@link CancellationException}. */
    interface Task {
        Report run() throws IOException;
    }

    /** Runs an experiment and publishes it, or on Ctrl-C the part that is finished. Returns the exit code. */
    int runAndPublish(Task experiment, Console console) throws IOException {
        console.expectLongWait();
        return runAndPublish(experiment, () -> {}, console);
    }

    /** Likewise, and first writes some output of the caller's, which Ctrl-C then no longer cuts short. */
    int runAndPublish(Task experiment, Runnable ownOutput, Console console) throws IOException {
        if (console.launcherKills()) {
            // There is one point to finish, and no time to write it.
            Report report = experiment.run();
            ownOutput.run();
            publish(report, console);
            return ExitCode.DONE;
        }
        try (InterruptHandler interruption = new InterruptHandler()) {
            Report report;
            try {
                report = experiment.run();
            } catch (CancellationException | IOException stopped) {
                if (!interruption.ended()) {
                    throw stopped;
                }
                console.notice("Interrupted before any run was finished.");
                return interruption.exitCode();
            }
            boolean interrupted = interruption.ended();
            ownOutput.run();
            publish(interrupted ? report.unfinished("Interrupted") : report, console);
            return interruption.exitCode();
        }
    }

    void publish(Report findings, Console console) throws IOException {
        Report report = origin == null ? findings : findings.with(origin);
        if (!piped) {
            print(report, console);
        } else if (origin == LinearSystems.Origin.MADE_UP) {
            console.notice(Report.MADE_UP);
        }
        report.warnings().forEach(console::notice);
        if (console.processes().leads()) {
            writeData(report, console);
        }
        if (page != null) {
            // Making the charts can take further solves, in which all processes take part.
            List<Fields> charts = report.charts().get();
            if (console.processes().leads()
                    && console.save(page, out -> HtmlPage.write(report, charts, console.command(), out))
                    && !AtomicFile.isStandardOutput(page)) {
                console.notice("Report: " + page.toAbsolutePath());
            }
        }
    }

    private void writeData(Report report, Console console) {
        if (csv != null) {
            console.save(csv, out -> DataFiles.writeCsv(report.rows(), out));
        }
        if (histograms != null) {
            console.save(histograms, out -> DataFiles.writeHistograms(report.runs(), out));
        }
        if (trace != null && console.save(trace, out -> TraceFile.write(report.runs(), console.command(), out))) {
            long dropped = TraceFile.dropped(report.runs());
            if (dropped > 0) {
                console.notice("The trace holds the start of each run; " + dropped + " later spans were dropped.");
            }
        }
    }

    private static boolean sameFile(Path a, Path b) throws IOException {
        if (Files.exists(a) && Files.exists(b)) {
            return Files.isRegularFile(a) && Files.isSameFile(a, b);
        }
        return a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
    }
}
