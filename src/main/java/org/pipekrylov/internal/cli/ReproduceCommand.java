package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.testbed.paper.AccuracyReport;
import org.pipekrylov.internal.testbed.paper.PaperAccuracy;
import org.pipekrylov.internal.testbed.paper.PaperScaling;
import org.pipekrylov.internal.testbed.paper.PaperScalingReport;
import org.pipekrylov.internal.testbed.report.MethodsReport;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.value.Method;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "reproduce",
        description = {
            "Run an experiment of Cools and Vanroose's paper, beside their figures.",
            "",
            "  pipekrylov reproduce table1",
            "  pipekrylov reproduce accuracy --size 100 --method cg,p-cg --report accuracy.html"
        })
final class ReproduceCommand implements Callable<Integer> {
    enum What {
        TABLE1,
        TABLE2,
        TABLE3,
        ACCURACY,
        SCALING
    }

    @ParentCommand
    private Main main;

    @Parameters(
            index = "0",
            paramLabel = "WHAT",
            description = {
                "table1: reductions, SpMVs, flops and vectors.",
                "table2: iterations to 1e-6 on the paper's matrices.",
                "table3: the best accuracy on them.",
                "accuracy: the best accuracy of some methods on PTP1, or on poisson2d if one needs symmetry.",
                "scaling: PTP1 and PTP2 on 1 to 20 simulated nodes."
            })
    private What what = What.SCALING;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FOLDER",
            description = "Where table2 and table3 look for matrices, before the download cache.")
    private @Nullable Path folder;

    @Option(names = "--full", description = "scaling: solve at each point. This takes many minutes.")
    private boolean full;

    @Option(
            names = "--nodes",
            paramLabel = "N",
            split = ",",
            description = "scaling: a list of node counts. Default: 1 to 20.")
    private @Nullable List<Integer> nodes;

    @Option(
            names = "--size",
            paramLabel = "N",
            description = "accuracy and scaling: points a side. Default: the paper's 1000.")
    private @Nullable Integer size;

    @Mixin
    private MethodList methods;

    @Mixin
    private MethodVariants variants;

    @Mixin
    private OutputOptions outputs;

    @Override
    public Integer call() throws IOException {
        boolean onCatalogue = what == What.TABLE2 || what == What.TABLE3;
        refuse(folder != null && !onCatalogue, "a folder applies only to table2 and table3");
        refuse(folder != null && !Files.isDirectory(folder), folder + " is not a folder");
        refuse((full || nodes != null) && what != What.SCALING, "--full and --nodes apply only to scaling");
        refuse(
                size != null && what != What.SCALING && what != What.ACCURACY,
                "--size applies only to accuracy and scaling");
        refuse(
                outputs.wantsTimes() && what != What.SCALING,
                "--trace and --histograms apply only to scaling, since the other experiments time nothing");
        Stream.concat(
                        Stream.of("--method", "--method-file", "--parameter"),
                        MethodSettings.OPTIONS.stream().map(option -> option.flag()))
                .forEach(flag ->
                        refuse(what != What.ACCURACY && main.console.gives(flag), flag + " applies only to accuracy"));
        outputs.check(methods.inputs().toList());
        outputs.noteMisnamed(main.console);
        return outputs.runAndPublish(
                () -> {
                    Report report = run(main.console);
                    if (report.rows().isEmpty()) {
                        outputs.print(report, main.console);
                        throw new IllegalArgumentException(
                                "none of the paper's matrices was found; run 'pipekrylov matrices fetch paper',"
                                        + " or name a folder that has them");
                    }
                    return report;
                },
                main.console);
    }

    private Report run(Console console) throws IOException {
        int side = Objects.requireNonNullElse(size, PaperAccuracy.PAPER_SIZE);
        return switch (what) {
            case TABLE1 -> MethodsReport.table1();
            case TABLE2 -> AccuracyReport.table2(PaperAccuracy.table2(Optional.ofNullable(folder), console::progress));
            case TABLE3 -> AccuracyReport.table3(PaperAccuracy.table3(Optional.ofNullable(folder), console::progress));
            case ACCURACY -> {
                List<MethodSettings> chosen = methods.chosen(Method.BICGSTAB, Method.P_BICGSTAB);
                variants.noteUnused(chosen, console);
                yield AccuracyReport.attainable(PaperAccuracy.attainable(side, variants.of(chosen), console::progress));
            }
            case SCALING -> {
                List<Integer> all = IntStream.rangeClosed(1, PaperScaling.MOST_NODES)
                        .boxed()
                        .toList();
                List<Integer> counts = SeriesOptions.listed("--nodes", nodes, all);
                refuse(!all.containsAll(counts), "--nodes must be from 1 to " + PaperScaling.MOST_NODES);
                yield PaperScalingReport.of(PaperScaling.run(side, counts, full, console::progress));
            }
        };
    }

    private static void refuse(boolean wrong, String why) {
        if (wrong) {
            throw new IllegalArgumentException(why);
        }
    }
}
