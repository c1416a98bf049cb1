package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.testbed.report.MethodsReport;
import org.pipekrylov.internal.testbed.report.PassesReport;
import org.pipekrylov.value.Method;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "methods",
        description = {
            "List the methods and what an iteration of each takes, or show one's passes.",
            "",
            "  pipekrylov methods",
            "  pipekrylov methods p-bicgstab"
        })
final class MethodsCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Parameters(
            paramLabel = "METHOD",
            arity = "0..1",
            description = "Show this method's passes, with their streams and flops.")
    private @Nullable Method method;

    @Option(names = "--method-file", paramLabel = "FILE", description = "Likewise for a method of your own.")
    private List<Path> methodFiles = new ArrayList<>();

    @Mixin
    private JsonOption output;

    @Override
    public Integer call() throws IOException {
        Path methodFile = SolverOptions.onlyOne(methodFiles);
        if (method != null && methodFile != null) {
            throw new IllegalArgumentException("name a method or a --method-file, but not both");
        }
        MethodSettings one =
                methodFile != null ? SolverOptions.load(methodFile) : method != null ? MethodSettings.of(method) : null;
        output.print(one == null ? MethodsReport.all() : PassesReport.of(one), main.console);
        return ExitCode.DONE;
    }
}
