package org.pipekrylov.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.files.source.SourceText;
import org.pipekrylov.internal.testbed.report.DerivationReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "derive",
        description = {
            "Pipeline a method that is written as a .krylov file, by Cools and Vanroose's two steps.",
            "docs/notation.md has the notation. Where there is no such form, it says why and exits with 2.",
            "",
            "  pipekrylov derive examples/methods/cg.krylov --out hidden.krylov",
            "  pipekrylov sweep poisson2d:100 --method cg --method-file hidden.krylov"
        })
final class DeriveCommand implements Callable<Integer> {
    enum Step {
        AVOID,
        HIDE
    }

    @ParentCommand
    private Main main;

    @Parameters(paramLabel = "FILE", description = "The classical method, such as examples/methods/bicgstab.krylov.")
    private Path file = Path.of("");

    @Option(
            names = "--step",
            paramLabel = "STEP",
            description = "avoid merges reductions, and hide also puts each behind a product. Default: hide.")
    private Step step = Step.HIDE;

    @Option(
            names = "--depth",
            paramLabel = "L",
            description = "The products that hide each reduction, from 1 to 4. Default: 1.")
    private @Nullable Integer depth;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write the derived method there, and not into the report. - is standard output, in the"
                    + " report's place.")
    private @Nullable Path out;

    @Mixin
    private JsonOption output;

    @Override
    public Integer call() throws IOException {
        if (step == Step.AVOID && depth != null && depth != 1) {
            throw new IllegalArgumentException("--depth belongs to --step hide; the reductions of avoid block");
        }
        boolean piped = OutputOptions.checkFiles(List.of(file.toString()), output.json, Collections.singletonList(out));
        SourceText source = SourceText.read(file);
        DerivationReport derived = step == Step.AVOID
                ? DerivationReport.avoid(source)
                : DerivationReport.hide(source, Objects.requireNonNullElse(depth, 1));
        boolean saved = out != null
                && main.console.save(out, stream -> stream.write(derived.text().getBytes(UTF_8)));
        if (!piped) {
            output.print(derived.report(saved ? out : null), main.console);
        }
        if (out != null && saved && !piped && !SourceText.isNotation(out)) {
            main.console.notice("--method-file reads " + out + " as a method's text only if its name ends in .krylov.");
        }
        return ExitCode.DONE;
    }
}
