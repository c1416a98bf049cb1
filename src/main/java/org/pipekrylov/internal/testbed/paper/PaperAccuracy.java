package org.pipekrylov.internal.testbed.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.CatalogueEntry;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * The paper's numerical experiments: Tables 2 and 3, and the accuracy experiment on PTP1. The methods run as printed,
 * in a single cycle, so that the restarts of an ordinary solve do not mend what these experiments are to show.
 */
public final class PaperAccuracy {
    /** The size of the paper's parallel problems, in points a side. */
    public static final int PAPER_SIZE = 1000;

    private static final int PAPER_ITERATION_LIMIT = 10_000;
    private static final int PTP1_ITERATIONS = 2000;
    private static final int PTP1_PERIOD = 100;
    private static final int PTP1_REPLACEMENTS = 10;

    /** By the time that the recurred residual is this small, the true one has long stopped following it. */
    private static final double EXHAUSTED = 1e-22;

    /**
     * One run beside the paper's.
     *
     * @param residual the norm of b - A x, not relative
     * @param history empty in Table 2
     */
    public record Run(
            String problem,
            Preconditioner preconditioner,
            Variant variant,
            int iterations,
            double residual,
            double rightHandNorm,
            int replacements,
            Optional<CatalogueEntry.Outcome> paper,
            List<ResidualHistory.Point> history) {
        /** {@return whether it was cut off on its way down, with a recurred residual that was still true} */
        boolean stillFalling() {
            return iterations >= 0.95 * PTP1_ITERATIONS
                    && history.stream()
                            .anyMatch(point ->
                                    point.iteration() == iterations && 1.1 * point.recurred() > point.actual());
        }
    }

    /** The trials that could be run, problem by problem, and the matrices that were not found. */
    public record Results(List<List<Run>> problems, List<CatalogueEntry> missing) {}

    private interface OnMatrix {
        List<Run> run(Problem problem, CatalogueEntry entry);
    }

    private PaperAccuracy() {}

    /** Iterations to a recurred relative residual of 1e-6, on the matrices in a folder or else in the cache. */
    public static Results table2(Optional<Path> folder, StatusListener progress) throws IOException {
        return onCatalogue(
                folder,
                progress,
                (problem, entry) -> List.of(
                        toTolerance(
                                problem, entry, Variant.BICGSTAB, entry.table2().bicgstab()),
                        toTolerance(
                                problem,
                                entry,
                                Variant.PIPELINED,
                                entry.table2().pipelined())));
    }

    /** The smallest true residual that each variant ever reaches. */
    public static Results table3(Optional<Path> folder, StatusListener progress) throws IOException {
        return onCatalogue(folder, progress, (problem, entry) -> {
            CatalogueEntry.Table3 table = entry.table3();
            List<CatalogueEntry.Outcome> paper = List.of(table.bicgstab(), table.pipelined(), table.replacing());
            int longest = paper.stream()
                    .mapToInt(outcome -> outcome.iterations().orElse(PAPER_ITERATION_LIMIT))
                    .max()
                    .orElseThrow();
            int limit = Math.min(PAPER_ITERATION_LIMIT, 3 * longest);
            List<Run> trials = new ArrayList<>();
            for (Variant variant : Variant.USUAL) {
                StoppingSettings stopping =
                        exhaustive(limit, variant.replacement(table.replacementPeriod()), Integer.MAX_VALUE);
                Settings settings = variant.settings(preconditionerOf(entry), 1);
                trials.add(toBestAccuracy(problem, settings, variant, stopping, paperOutcome(paper, variant)));
            }
            return trials;
        });
    }

    /**
     * The same for some methods on PTP1 with a solution of ones, whose figures the paper gives for 1000 points a side.
     * If one needs a symmetric matrix, all run on the Laplacian instead.
     */
    public static Results attainable(int size, List<MethodSettings> methods, StatusListener progress) {
        boolean symmetric = methods.stream().anyMatch(method -> method.has(Algorithm.Trait.SYMMETRIC));
        Problem problem = symmetric
                ? Problem.withSolution("poisson2d:" + size, InputMatrix.whole(Generators.poisson2d(size)), 1)
                : Problem.withSolution("ptp1:" + size, InputMatrix.whole(Generators.ptp1(size)), 1);
        List<Variant> variants = Variant.of(methods);
        List<CatalogueEntry.Outcome> paper = size != PAPER_SIZE || symmetric
                ? List.of()
                : DoubleStream.of(5.8e-12, 1.7e-9, 2.5e-12)
                        .mapToObj(residual -> new CatalogueEntry.Outcome(OptionalInt.empty(), residual))
                        .toList();
        List<Run> trials = new ArrayList<>();
        for (Variant variant : variants) {
            progress.tell(
                    variant.label() + " (" + (trials.size() + 1) + " of " + variants.size() + ") on " + problem.name());
            StoppingSettings stopping =
                    exhaustive(PTP1_ITERATIONS, variant.replacement(PTP1_PERIOD), PTP1_REPLACEMENTS);
            Settings settings = variant.settings(Preconditioner.NONE, RankSettings.countFor(problem.matrix()));
            if (!added(
                    trials, () -> toBestAccuracy(problem, settings, variant, stopping, paperOutcome(paper, variant)))) {
                break;
            }
        }
        // Only running it shows whether a method in Java can replace.
        trials.removeIf(trial -> trial.variant().method().has(Algorithm.Trait.USER_DEFINED)
                && trial.variant().replacing() != Variant.Replacing.NEVER
                && trial.history().stream().noneMatch(ResidualHistory.Point::replaced));
        return new Results(List.of(trials), List.of());
    }

    private static Results onCatalogue(Optional<Path> folder, StatusListener progress, OnMatrix experiment)
            throws IOException {
        List<List<Run>> problems = new ArrayList<>();
        List<CatalogueEntry> missing = new ArrayList<>();
        for (CatalogueEntry entry : Catalogue.entries()) {
            Optional<Path> file = folder.flatMap(place -> MatrixCache.findIn(place, entry))
                    .or(() -> MatrixCache.fromEnvironment().locate(entry.name()));
            if (file.isEmpty()) {
                missing.add(entry);
                continue;
            }
            progress.tell(entry.name() + " (" + (problems.size() + missing.size() + 1) + " of "
                    + Catalogue.entries().size() + ")");
            Problem problem = Problem.withKnownSolution(entry.name(), MatrixFiles.readMatrix(file.get()));
            if (problem.matrix().size() != entry.rows()) {
                throw new IllegalArgumentException(file.get() + " has "
                        + problem.matrix().size() + " rows, but the paper's " + entry.name() + " has " + entry.rows());
            }
            if (!added(problems, () -> experiment.run(problem, entry))) {
                break;
            }
        }
        return new Results(problems, missing);
    }

    /** Adds a result, unless an interrupt comes first. That throws only if there is nothing to keep. */
    private static <T> boolean added(List<T> results, Supplier<T> next) {
        try {
            return results.add(next.get());
        } catch (CancellationException interrupted) {
            if (results.isEmpty()) {
                throw interrupted;
            }
            return false;
        }
    }

    private static Run toTolerance(
            Problem problem, CatalogueEntry entry, Variant variant, CatalogueEntry.Outcome paper) {
        StoppingSettings stopping = StoppingSettings.DEFAULT
                .withIterations(PAPER_ITERATION_LIMIT)
                .with(Replacement.OFF)
                .asInPaper(StoppingSettings.Mode.SINGLE_CYCLE, 0);
        try (SolverBench bench = new SolverBench(
                problem, variant.settings(preconditionerOf(entry), 1).with(stopping))) {
            SolveResult result = bench.run(stopping, Instrumentation.NONE, SolveObserver.NOBODY)
                    .result();
            double norm = problem.rightHandNorm();
            return new Run(
                    problem.name(),
                    preconditionerOf(entry),
                    variant,
                    result.iterations(),
                    result.relativeResidual() * norm,
                    norm,
                    0,
                    Optional.of(paper),
                    List.of());
        }
    }

    private static Run toBestAccuracy(
            Problem problem,
            Settings settings,
            Variant variant,
            StoppingSettings stopping,
            Optional<CatalogueEntry.Outcome> paper) {
        try (SolverBench bench = new SolverBench(problem, settings.with(stopping))) {
            List<ResidualHistory.Point> history = bench.history(stopping).points();
            ResidualHistory.Point best = history.stream()
                    .min(Comparator.comparingDouble(ResidualHistory.Point::actual))
                    .orElse(new ResidualHistory.Point(0, 1, 1, false, false));
            long replacements = history.stream()
                    .filter(point -> point.replaced() && point.iteration() <= best.iteration())
                    .count();
            double norm = problem.rightHandNorm();
            return new Run(
                    problem.name(),
                    settings.preconditioner().builtIn(),
                    variant,
                    best.iteration(),
                    best.actual() * norm,
                    norm,
                    (int) replacements,
                    paper,
                    history);
        }
    }

    private static StoppingSettings exhaustive(int iterations, Replacement replacement, int mostReplacements) {
        return StoppingSettings.solve(EXHAUSTED, iterations, replacement)
                .asInPaper(StoppingSettings.Mode.SINGLE_CYCLE, mostReplacements);
    }

    private static Optional<CatalogueEntry.Outcome> paperOutcome(List<CatalogueEntry.Outcome> paper, Variant variant) {
        int column = Variant.USUAL.indexOf(variant);
        return column < 0 ? Optional.empty() : paper.stream().skip(column).findFirst();
    }

    private static Preconditioner preconditionerOf(CatalogueEntry entry) {
        return Preconditioner.valueOf(entry.preconditioner().toUpperCase(Locale.ROOT));
    }
}
