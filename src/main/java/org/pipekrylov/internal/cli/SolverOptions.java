package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.files.source.MethodFile;
import org.pipekrylov.internal.files.source.SourceText;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to solve, other than with which method and on how many ranks. */
final class SolverOptions {
    @Option(
            names = "--pc",
            paramLabel = "PC",
            completionCandidates = FixedPreconditioners.class,
            description = "Preconditioner: ${COMPLETION-CANDIDATES}, or auto to have one chosen. Default:"
                    + " auto for solve, or none with a named method; ilu0 for sweep and scale, which take a list.")
    private OptionTypes.@Nullable Preconditioners preconditioners;

    @Mixin
    private DeclaredOptions preconditionerOptions = new DeclaredOptions(PreconditionerSettings.allOptions(), List.of());

    @Option(
            names = "--rtol",
            paramLabel = "X",
            description = "Tolerance on the norm of b - Ax over that of b. Default: 1e-6, but --method auto"
                    + " solves until x has four right digits.")
    private @Nullable Double tolerance;

    @Option(
            names = "--relative-to",
            paramLabel = "WHAT",
            description = "What --rtol is a share of: rhs, or first-residual, that of the first guess. Default: rhs.")
    private StoppingSettings.@Nullable Reference reference;

    @Option(
            names = "--atol",
            paramLabel = "X",
            description = "A norm of b - Ax that is small enough, whatever --rtol asks. Default: 0.")
    private @Nullable Double absoluteTolerance;

    @Option(
            names = "--constant-null-space",
            description = "A times a constant is zero: find the solution of mean zero.")
    private boolean constantNullSpace;

    @Option(
            names = "--replacement",
            paramLabel = "WHEN",
            description = "Residual replacement in the pipelined methods: auto, off, or a period. Default: auto.")
    private @Nullable Replacement replacement;

    @Option(
            names = "--restarts",
            paramLabel = "on|off",
            description = "Whether a method that stalls or breaks down starts again from the true residual. Turn it"
                    + " off to see a method's own accuracy. Default: on.")
    private OptionTypes.@Nullable Switch restarts;

    @Mixin
    private MethodVariants methodOptions = new MethodVariants();

    @Option(names = "--kernels", paramLabel = "KIND", description = "simd or scalar. Default: simd where it can run.")
    private @Nullable Kernels kernels;

    @Option(
            names = "--pin",
            paramLabel = "on|off",
            description = "Whether each rank is confined to cores of its own, on Linux. Default: on.")
    private OptionTypes.Switch pinning = OptionTypes.Switch.ON;

    @Option(
            names = "--partition",
            paramLabel = "KIND",
            description = "How the rows are shared out: rows (consecutive ones), grid (boxes), graph (parts with"
                    + " small borders), band (of a breadth-first order) or auto. Default: rows; auto for scale;"
                    + " solve picks another for a random order or large halos.")
    private @Nullable Partitioning partitioning;

    @Option(names = "--max-iterations", paramLabel = "N", description = "Of a solve. Default: 10000.")
    private int iterationLimit = StoppingSettings.DEFAULT.iterations();

    /** {@return the settings of a command that runs only one solver} */
    Settings single(MethodSettings method, Console console) {
        refuseList("--pc", preconditioners == null ? List.of() : preconditioners.values());
        methodOptions.refuseLists();
        return compared(List.of(method), Preconditioner.NONE, null, console).get(0);
    }

    /** {@return the one of some method files, or null} A command that runs one method would drop the others. */
    static @Nullable Path onlyOne(List<Path> methodFiles) {
        if (methodFiles.stream().distinct().count() > 1) {
            throw new IllegalArgumentException("--method-file takes one file here; sweep and scale compare several");
        }
        return methodFiles.isEmpty() ? null : methodFiles.get(0);
    }

    static MethodSettings load(Path methodFile) throws IOException {
        if (SourceText.isNotation(methodFile)) {
            SourceText file = SourceText.read(methodFile);
            return MethodSettings.ofText(file.name(), file.source(), file.text());
        }
        MethodFile loaded = MethodFile.load(methodFile);
        return MethodSettings.of(loaded.name(), loaded.factory());
    }

    /** {@return settings for each preconditioner, method and value of its options} An unused option gets a notice. */
    List<Settings> compared(
            List<MethodSettings> methods,
            Preconditioner usualPreconditioner,
            @Nullable Partitioning usualPartition,
            Console console) {
        Settings common = Settings.byDefault()
                .with(stopping())
                .with(new RankSettings(
                        null,
                        partitioning != null ? partitioning : usualPartition,
                        pinning == OptionTypes.Switch.ON,
                        null,
                        Objects.requireNonNullElse(kernels, Kernels.best())))
                .withConstantNullSpace(constantNullSpace);
        console.processes()
                .requireSame(
                        "method",
                        () -> String.join(
                                ", ",
                                methods.stream().map(MethodSettings::describe).toList()));
        List<MethodSettings> variants = methodOptions.of(methods);
        // Solvers that are compared must all stop at the same tolerance.
        Set<AutoSettings.Named> withTolerance = named();
        withTolerance.add(AutoSettings.Named.TOLERANCE);
        List<Settings> all = new ArrayList<>();
        for (PreconditionerSettings preconditioner : preconditioners(usualPreconditioner)) {
            for (MethodSettings variant : variants) {
                Settings given = common.with(preconditioner).with(variant);
                all.add((variant.automatic() ? given.choosing(withTolerance) : given).checked());
            }
        }
        if (common.stopping().replacement().period() > 0 && methods.stream().noneMatch(MethodSettings::mayReplace)) {
            console.notice("--replacement has no effect on the chosen method.");
        }
        methodOptions.noteUnused(methods, console);
        return all;
    }

    /** {@return which parts of a solve these options settle} */
    Set<AutoSettings.Named> named() {
        Set<AutoSettings.Named> named = EnumSet.noneOf(AutoSettings.Named.class);
        if (replacement != null || restarts != null || methodOptions.any()) {
            named.add(AutoSettings.Named.METHOD);
        }
        if (preconditioners != null) {
            named.add(AutoSettings.Named.PRECONDITIONER);
        }
        if (tolerance != null || absoluteTolerance != null || reference != null) {
            named.add(AutoSettings.Named.TOLERANCE);
        }
        return named;
    }

    private StoppingSettings stopping() {
        StoppingSettings usual = StoppingSettings.DEFAULT;
        return StoppingSettings.solve(
                        Objects.requireNonNullElse(tolerance, usual.tolerance()),
                        iterationLimit,
                        Objects.requireNonNullElse(replacement, usual.replacement()))
                .with(Objects.requireNonNullElse(reference, usual.reference()))
                .withRestarts(restarts != OptionTypes.Switch.OFF)
                .withAbsoluteTolerance(Objects.requireNonNullElse(absoluteTolerance, usual.absoluteTolerance()));
    }

    /** Each gets the options that it takes. One that none takes is kept, and so refused. */
    private List<PreconditionerSettings> preconditioners(Preconditioner usual) {
        List<PreconditionerSettings> chosen = (preconditioners == null ? List.of(usual) : preconditioners.values())
                .stream().map(PreconditionerSettings::of).toList();

        return chosen.stream()
                .flatMap(each -> preconditionerOptions
                        .combinations(
                                each::takes,
                                option -> each.takes(option) || chosen.stream().noneMatch(other -> other.takes(option)))
                        .stream()
                        .map(each::with))
                .toList();
    }

    static void refuseList(String option, List<?> values) {
        if (values.size() > 1) {
            throw new IllegalArgumentException(option + " takes one value here; sweep and scale compare a list");
        }
    }

    /** For the help, which says more of auto. */
    static final class FixedPreconditioners implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Preconditioner.values())
                    .filter(each -> each != Preconditioner.AUTO)
                    .map(Preconditioner::toString)
                    .iterator();
        }
    }
}
