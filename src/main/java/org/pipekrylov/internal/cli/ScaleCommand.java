package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.Values.ClockKind;
import org.pipekrylov.internal.cli.Values.Time;
import org.pipekrylov.internal.experiment.Machine;
import org.pipekrylov.internal.experiment.Sweeps;
import org.pipekrylov.internal.fabric.Preset;
import org.pipekrylov.internal.fabric.Team;
import org.pipekrylov.internal.host.Cores;
import org.pipekrylov.internal.report.SeriesReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(name = "scale", description = "Time methods against the rank count, on one problem (strong scaling).")
final class ScaleCommand implements Callable<Integer> {
    private static final int MOST_VIRTUAL_RANKS = 256;

    @ParentCommand
    private Main main;

    @Option(
            names = "--ranks",
            paramLabel = "N",
            split = ",",
            description = "A list of rank counts, each from 1 to 4096. Default: the powers of two up to 256, or on the"
                    + " wall clock up to the physical cores.")
    private @Nullable List<Integer> ranks;

    @Option(
            names = "--reduction-latency",
            paramLabel = "TIME",
            description = "Added to each whole reduction, at every rank count.")
    private Time reductionLatency = Time.ZERO;

    @Mixin
    private SeriesOptions options;

    @Override
    public Integer call() throws IOException {
        Machine machine = options.machineOptions.machine(Preset.IB_QDR, ClockKind.VIRTUAL, reductionLatency);
        int most = machine.simulated() ? MOST_VIRTUAL_RANKS : Cores.physical();
        List<Integer> counts = SeriesOptions.listed(
                "--ranks",
                ranks,
                IntStream.iterate(1, count -> count <= most, count -> 2 * count)
                        .boxed()
                        .toList());
        counts.forEach(Team::checkSize);
        Sweeps sweeps = options.prepare("ptp1:400", Collections.min(counts), machine, main.console);
        options.outputs.publish(SeriesReport.of(sweeps.overRanks(counts), sweeps::convergence), main.console);
        return Main.DONE;
    }
}
