package org.pipekrylov.internal.cli;

import java.io.IOException;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.export.DataFiles;
import picocli.CommandLine.Option;

/** The choice of what goes to standard output. */
class JsonOption {
    @Option(names = "--json", description = "Print one JSON object in place of the table.")
    boolean json;

    final void print(Report report, Console console) throws IOException {
        console.print(json ? DataFiles.json(report, console.command()) : report.text());
    }
}
