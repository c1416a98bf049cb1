package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.source.SourceText;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.value.Method;
import picocli.CommandLine.Option;

/** The options that say which methods are compared. */
final class MethodList {
    @Option(
            names = "--method",
            paramLabel = "METHOD",
            split = ",",
            description = "A list from ${COMPLETION-CANDIDATES}. The others are compared with the first. Default:"
                    + " bicgstab,ca-bicgstab,p-bicgstab; without ca-bicgstab for reproduce.")
    private @Nullable List<Method> methods;

    @Option(
            names = "--method-file",
            paramLabel = "FILE",
            description = "A method of your own, after those of --method: a .krylov text, or Java source to compile."
                    + " May be repeated.")
    private List<Path> files = new ArrayList<>();

    List<MethodSettings> chosen(Method... byDefault) throws IOException {
        List<MethodSettings> chosen = new ArrayList<>();
        SeriesOptions.listed("--method", methods, List.of(byDefault))
                .forEach(method -> chosen.add(MethodSettings.of(method)));
        for (Path file : files) {
            MethodSettings own = SolverOptions.load(file);
            if (chosen.stream().anyMatch(other -> other.toString().equals(own.toString()))) {
                throw new IllegalArgumentException("two methods are called " + own + "; rename "
                        + (SourceText.isNotation(file) ? "" : "the class in ") + file);
            }
            chosen.add(own);
        }
        return chosen;
    }

    Stream<String> inputs() {
        return files.stream().map(Path::toString);
    }
}
