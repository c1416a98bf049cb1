package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.OptionTypes.ClockKind;
import org.pipekrylov.internal.cli.OptionTypes.Time;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.problem.DiscretisationFiles;
import org.pipekrylov.internal.testbed.problem.GeneratedMatrix;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.ExperimentReport;
import org.pipekrylov.value.Partitioning;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "scale",
        description = {
            "Compare methods as the number of ranks grows, by default on a simulated cluster.",
            "",
            "  pipekrylov scale ptp1:200 --ranks 1,8,64 --rank-bandwidth 10GB/s --report scaling.html",
            "  pipekrylov scale ptp1:200 --ranks 1,8,64 --rank-bandwidth 10GB/s --node-bandwidth 80GB/s"
        })
final class ScaleCommand implements Callable<Integer> {
    private static final int MOST_VIRTUAL_RANKS = 256;

    @ParentCommand
    private Main main;

    @Option(
            names = "--ranks",
            paramLabel = "N",
            split = ",",
            description = "A list of rank counts, each from 1 to 4096. Default: the powers of two up to 256, or up to"
                    + " the cores of the real machine or of one that is described as a single node.")
    private @Nullable List<Integer> ranks;

    @Option(
            names = "--reduction-latency",
            paramLabel = "TIME",
            description = "Added to each whole reduction, at every rank count.")
    private Time reductionLatency = Time.ZERO;

    @Option(
            names = "--weak",
            description =
                    "Grow the problem with the ranks. PROBLEM is then a generator, and gives the grid of one rank.")
    private boolean weak;

    @Mixin
    private SeriesOptions options;

    @Override
    public Integer call() throws IOException {
        Conditions conditions = options.machineOptions.conditions(
                FabricPreset.IB_QDR, ClockKind.VIRTUAL, reductionLatency, main.console);
        List<Integer> counts = SeriesOptions.listed("--ranks", ranks, usualCounts(conditions.typical()));
        counts.forEach(RankSettings::checkCount);
        Experiment experiment = options.experiment(conditions, main.console);
        List<Settings> solvers = options.solvers(Partitioning.AUTO, main.console);
        IntFunction<Problem> problemFor =
                weak ? growing(options.problem("ptp1:32")) : fixed(options.problem("ptp1:400"));
        IntFunction<Workload> workloadFor = count -> new Workload(problemFor.apply(count), solvers);
        return options.publish(
                workloadFor,
                () -> experiment.scale(workloadFor, counts),
                results -> ExperimentReport.of(results, true),
                main.console);
    }

    /** A machine that was written down as one node is shown up to all its cores, and no further. */
    private static List<Integer> usualCounts(Machine machine) {
        Hardware hardware = machine.hardware();
        boolean oneNode = hardware != null && !hardware.measured() && machine.extrapolates(RankThreads.MAX_RANKS);
        int most = oneNode ? machine.knownRanks() : machine.simulated() ? MOST_VIRTUAL_RANKS : Cores.physical();
        return IntStream.rangeClosed(1, most)
                .filter(count -> Integer.bitCount(count) == 1 || (oneNode && count == most))
                .boxed()
                .toList();
    }

    private IntFunction<Problem> fixed(String name) throws IOException {
        Problem problem = options.load(name, main.console);
        return ranks -> problem;
    }

    private IntFunction<Problem> growing(String name) {
        if (!options.nodes.given().equals(DiscretisationFiles.NONE)) {
            throw new IllegalArgumentException(
                    "--weak takes the nodes from its generator, and so no --block-size, --coordinates or"
                            + " --near-null-space");
        }
        GeneratedMatrix share = MatrixSource.generated(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        "--weak needs a generator that can grow, such as ptp1:50, not " + name));
        options.outputs.tell(LinearSystems.Origin.GENERATED);
        return ranks -> {
            GeneratedMatrix whole = share.times(ranks);
            return Problem.withKnownSolution(whole.name(), whole.distributed(SingleProcess.INSTANCE));
        };
    }
}
