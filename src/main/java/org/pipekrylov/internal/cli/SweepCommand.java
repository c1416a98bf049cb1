package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.OptionTypes.ClockKind;
import org.pipekrylov.internal.cli.OptionTypes.Time;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.report.ExperimentReport;
import org.pipekrylov.value.Partitioning;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "sweep",
        description = {
            "Compare methods as the latency of a reduction grows, or on a real network over MPI.",
            "With no arguments it also writes its charts to sweep.html, or to the next free name like it.",
            "",
            "  pipekrylov sweep ptp1:100 --reduction-latency 0,20us,100us --report latency.html",
            "  pipekrylov sweep ptp1:100 --ranks 4,16,64 --rank-bandwidth 10GB/s --report map.html"
        })
final class SweepCommand implements Callable<Integer> {
    /** With this many rows a rank, a product takes long enough to time well and the vectors still fit in a cache. */
    private static final int ROWS_PER_RANK = 20_000;

    private static final int MOST_POINTS_A_SIDE = 1000;

    @ParentCommand
    private Main main;

    @Option(
            names = "--reduction-latency",
            paramLabel = "TIME",
            split = ",",
            description = "A list of times to add to each whole reduction, such as 0,10us,1ms. Default: from none to"
                    + " 16 times the preconditioner plus SpMV.")
    private @Nullable List<Time> latencies;

    @Option(
            names = "--ranks",
            paramLabel = "N",
            description = "From 1 to 4096. A list draws a map of the winners. Default: the physical cores, fewer for a"
                    + " small system.")
    private OptionTypes.@Nullable Counts ranks;

    @Option(names = "--rows", description = "With a map, also print a row for each run.")
    private boolean allRows;

    @Mixin
    TransportOption transport;

    @Mixin
    private SeriesOptions options;

    @Override
    public Integer call() throws IOException {
        if (main.console.arguments().size() == 1) {
            options.outputs.reportTo(freePage());
        }
        List<Time> times = SeriesOptions.listed("--reduction-latency", latencies, List.of());
        Processes processes = main.console.processes();
        Conditions conditions =
                options.machineOptions.conditions(FabricPreset.NONE, ClockKind.WALL, Time.ZERO, main.console);
        List<Integer> given = ranks == null ? List.of() : ranks.values();
        given.forEach(processes::checkRankCount);
        given.forEach(RankSettings::checkCount);
        int fewest = given.isEmpty() ? processes.fixedRankCount().orElse(Cores.physical()) : Collections.min(given);
        long side = Math.min(MOST_POINTS_A_SIDE, Math.round(Math.sqrt((double) ROWS_PER_RANK * fewest)));
        Experiment experiment = options.experiment(conditions, main.console);
        List<Settings> solvers = options.solvers(Partitioning.ROWS, main.console);
        Workload workload = new Workload(options.load(options.problem("ptp1:" + side), main.console), solvers);
        return options.publish(
                count -> workload,
                () -> experiment.sweep(
                        workload, given, times.stream().map(Time::nanos).toList()),
                results -> ExperimentReport.of(results, allRows),
                main.console);
    }

    /** The user has named no file, so none is replaced. */
    private static Path freePage() throws IOException {
        if (!Files.isWritable(Path.of("").toAbsolutePath())) {
            return Files.createTempDirectory("pipekrylov").resolve("sweep.html");
        }
        Path page = Path.of("sweep.html");
        for (int number = 2; Files.exists(page); number++) {
            page = Path.of("sweep-" + number + ".html");
        }
        return page;
    }
}
