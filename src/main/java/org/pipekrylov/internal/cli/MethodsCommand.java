package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.internal.report.MethodsReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(name = "methods", description = "List the methods and what an iteration of each takes.")
final class MethodsCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Mixin
    private JsonOption output;

    @Override
    public Integer call() throws IOException {
        output.print(MethodsReport.all(Tuning.DEFAULT), main.console);
        return Main.DONE;
    }
}
