package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.cli.usage.OutputFormat;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.testbed.calibration.Calibrator;
import org.pipekrylov.internal.testbed.machinefile.MachineWriter;
import org.pipekrylov.internal.testbed.report.MachineReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "calibrate",
        description = {
            "Find and measure the levels of this machine, or under mpirun of a cluster, for --machine.",
            "It takes a minute or more, and needs the cores to itself.",
            "",
            "  pipekrylov calibrate --out machine.json",
            "  pipekrylov scale ptp1:200 --ranks 1,2,16 --machine machine.json"
        })
final class CalibrateCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            required = true,
            description = "Write the costs of work and messages, as JSON. - is standard output, in the table's place.")
    private Path out = Path.of("");

    @Option(names = "--ranks", paramLabel = "N", description = "At least 2. Default: the physical cores.")
    private @Nullable Integer ranks;

    @Mixin
    TransportOption transport;

    @Override
    public Integer call() throws IOException {
        Console console = main.console;
        int count = ranks != null ? ranks : console.processes().fixedRankCount().orElse(Cores.physical());
        console.processes().checkRankCount(count);
        RankSettings.checkCount(count);
        if (console.processes().leads()) {
            AtomicFile.checkWritable(out);
        }
        OutputFormat.JSON.misnamed(out).ifPresent(console::notice);
        console.expectLongWait();
        Hardware calibration = Calibrator.of(console.processes(), count, console::progress);
        boolean saved =
                console.processes().leads() && console.save(out, stream -> MachineWriter.write(calibration, stream));
        if (!AtomicFile.isStandardOutput(out)) {
            console.print(MachineReport.of(calibration, saved ? out : null).text());
        }
        return ExitCode.DONE;
    }
}
