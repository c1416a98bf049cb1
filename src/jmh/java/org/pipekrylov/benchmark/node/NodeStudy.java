package org.pipekrylov.benchmark.node;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.testbed.node.Effort;
import org.pipekrylov.internal.testbed.node.NodeDescription;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.node.StudyFile;
import org.pipekrylov.internal.testbed.node.StudyPlan;
import org.pipekrylov.internal.testbed.node.StudyRun;
import org.pipekrylov.internal.testbed.node.report.ComparisonReport;
import org.pipekrylov.internal.testbed.node.report.StudyOutputs;
import org.pipekrylov.internal.testbed.node.report.StudyReport;
import org.pipekrylov.internal.testbed.report.Report;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** Studies this machine, and shows or compares saved runs. */
@Command(
        name = "bin/benchmark node",
        sortOptions = false,
        description = "Measures this machine's memory bandwidth, its messages between cores, the butterfly, and the"
                + " scaling of iterations, and writes a page of charts. docs/node.md says more.")
public final class NodeStudy implements Callable<Integer> {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;
    private static final String PAGE = "The page to write, instead of one beside the run.";

    @Option(names = "--quick", description = "Fewer rank counts, methods, problems and JVMs.")
    private boolean quick;

    @Option(names = "--plan", description = "Only say what would be measured, and how long that takes.")
    private boolean planOnly;

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Some of ${COMPLETION-CANDIDATES}.")
    private List<Point.Part> parts = List.of(Point.Part.values());

    @Option(names = "--forks", paramLabel = "N", description = "JVMs for each point. Default: 5, or 3 if quick.")
    private @Nullable Integer forks;

    @Option(
            names = "--out",
            paramLabel = "NAME.json",
            description = "A new file for the run, beside which its page goes. Default: node-DATE-TIME.json.")
    private @Nullable Path out;

    @Option(names = "--note", paramLabel = "TEXT", description = "Words of your own, for the page's title.")
    private String note = "";

    @Option(names = "--help", usageHelp = true, scope = ScopeType.INHERIT, description = "Show this.")
    private boolean help;

    @Spec
    private CommandSpec spec;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new NodeStudy())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof IOException || failure instanceof IllegalArgumentException)) {
                        throw failure;
                    }
                    System.err.println("benchmark: " + failure.getMessage());
                    return BAD_INPUT;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Effort usual = quick ? Effort.QUICK : Effort.FULL;
        Effort effort = forks == null ? usual : usual.withForks(forks);
        StudyPlan plan = new StudyPlan(
                NodeDescription.topologyHere(),
                Topology.memoryNodes(Path.of("/")),
                Runtime.getRuntime().maxMemory(),
                effort,
                parts);
        if (plan.points().isEmpty()) {
            throw new IllegalArgumentException(
                    "there is nothing to measure: messages and the butterfly take two cores");
        }
        List<String> options =
                new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
        options.addAll(plan.forkOptions(options));
        NodeDescription node = NodeDescription.here(
                System.getenv().getOrDefault("PIPEKRYLOV_SOURCE", "unknown"),
                // The commit stands for the JIT's long lists of our methods.
                options.stream()
                        .filter(option -> !option.matches(".*=(MaxNodeLimit|dontinline),org.pipekrylov.*"))
                        .toList());
        System.out.println(node.sentence() + "\n\n" + plan.text());
        if (planOnly) {
            return 0;
        }
        OffsetDateTime now = OffsetDateTime.now().truncatedTo(ChronoUnit.SECONDS);
        Path file =
                out != null ? out : Path.of(now.format(DateTimeFormatter.ofPattern("'node-'yyyyMMdd-HHmmss'.json'")));
        StudyOutputs.claim(file);
        return run(
                new Study(now.toString(), command(), note, node, effort.forks(), plan.points(), List.of(), Map.of()),
                effort,
                file);
    }

    @Command(name = "show", description = "Writes the page of a saved run again.")
    int show(
            @Parameters(paramLabel = "RUN.json") Path run,
            @Option(names = "--page", paramLabel = "NAME.html", description = PAGE) @Nullable Path page)
            throws IOException {
        Study study = StudyFile.read(run);
        return publish(StudyReport.of(study), study.command(), page != null ? page : StudyOutputs.pageOf(run));
    }

    @Command(name = "compare", description = "Shows what changed beyond the noise from one saved run to another.")
    int compare(
            @Parameters(paramLabel = "FIRST.json") Path first,
            @Parameters(paramLabel = "SECOND.json") Path second,
            @Option(names = "--page", paramLabel = "NAME.html", description = PAGE) @Nullable Path page)
            throws IOException {
        Report report =
                ComparisonReport.of(first.toString(), StudyFile.read(first), second.toString(), StudyFile.read(second));
        return publish(report, command(), page != null ? page : StudyOutputs.pageOf(first, second));
    }

    private static int run(Study planned, Effort effort, Path file) throws IOException {
        Path page = StudyOutputs.pageOf(file);
        String kept = file + " and " + page;
        System.out.println(kept + " are written after each step, so Ctrl-C loses only the one in progress.\n");
        try (JmhForks jmh = new JmhForks(effort, planned.node().options())) {
            try {
                Study study = new StudyRun(planned, effort, file)
                        .run(
                                jmh,
                                System.err::println,
                                saved -> StudyOutputs.writePage(page, StudyReport.of(saved), saved.command()));
                System.out.println();
                print(StudyReport.of(study), "Wrote " + kept + ".");
                return study.failures().isEmpty() ? 0 : FAILED;
            } catch (IOException | CancellationException failure) {
                if (!jmh.stopping()) {
                    throw failure;
                }
                System.err.println("\nInterrupted. " + kept + " have what was measured.");
                // The JVM is ending with the signal's code, and so System.exit only waits.
                return FAILED;
            }
        }
    }

    private static int publish(Report report, String command, Path page) throws IOException {
        boolean replaces = Files.exists(page);
        StudyOutputs.writePage(page, report, command);
        print(report, (replaces ? "Replaced " : "Wrote ") + page + ".");
        return 0;
    }

    private static void print(Report report, String ending) {
        System.out.println(report.text() + "\n");
        report.warnings().forEach(warning -> System.out.println("WARNING: " + warning));
        System.out.println(ending);
    }

    private String command() {
        return (spec.name() + " "
                        + String.join(" ", spec.commandLine().getParseResult().originalArgs()))
                .strip();
    }
}
