package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.OptionTypes.ClockKind;
import org.pipekrylov.internal.cli.OptionTypes.Time;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.cli.usage.OutputFormat;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.experiment.HaloAdvice;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SingleSolve;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.problem.DistributedWriter;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.ColumnsReport;
import org.pipekrylov.internal.testbed.report.SolveReport;
import org.pipekrylov.internal.testbed.report.export.DataFiles;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.value.Method;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "solve",
        description = {
            "Solve one system, and show its true residual and where the time went.",
            "",
            "  pipekrylov solve poisson2d:100",
            "  pipekrylov solve poisson2d:100 --method cg --pc amg --rtol 1e-8",
            "  pipekrylov solve matrices/convdiff3d_4.mtx --rhs matrices/convdiff3d_4_b.mtx --out x.mtx"
        })
final class SolveCommand implements Callable<Integer> {

    @ParentCommand
    private Main main;

    @Mixin
    private SystemOptions system;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write the solution, or the best iterate if there is none, as Matrix Market.")
    private @Nullable Path out;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "${COMPLETION-CANDIDATES}. Default: auto, or p-bicgstab with a fixed --pc or in a run"
                    + " that is timed or modelled.")
    private @Nullable Method method;

    @Option(
            names = "--method-file",
            paramLabel = "FILE",
            description = "A method of your own, in the place of --method: a .krylov text, or Java source to compile.")
    private List<Path> methodFiles = new ArrayList<>();

    @Option(
            names = "--ranks",
            paramLabel = "N",
            description = "From 1 to 4096. Default: the physical cores, fewer for a small system.")
    private @Nullable Integer ranks;

    @Mixin
    TransportOption transport;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Do not solve: time N warm iterations, starting over as often as needed.")
    private @Nullable Integer iterations;

    @Mixin
    private SolverOptions methodOptions;

    @Mixin
    private SystemOptions.Unknowns nodes;

    @Mixin
    private SystemOptions.Reading reading;

    @Option(
            names = "--reduction-latency",
            paramLabel = "TIME",
            description = "Added to each whole reduction and not to halos, to stand for a larger machine.")
    private Time reductionLatency = Time.ZERO;

    @Mixin
    private MachineOptions machineOptions;

    @Option(
            names = "--history",
            paramLabel = "FILE",
            description = "Write each iteration's recurred and true residual as CSV, from an untimed repeat.")
    private @Nullable Path historyFile;

    @Mixin
    private OutputOptions outputs;

    private @Nullable Convergence history;

    @Override
    public Integer call() throws IOException {
        Console console = main.console;

        Machine machine = machineOptions.single(FabricPreset.NONE, ClockKind.WALL, reductionLatency, console);
        Optional.ofNullable(ranks).ifPresent(console.processes()::checkRankCount);
        Settings named = methodOptions.single(algorithm(), console);
        boolean measures = iterations != null || machine.simulated() || machine.delays();
        boolean open = method == Method.AUTO || (method == null && methodFiles.isEmpty() && !measures);
        Settings given = (open ? named.choosing(methodOptions.named()) : named).placedOn(machine);
        Settings settings = ranks == null ? given : given.withRankCount(ranks);
        Optional.ofNullable(iterations).ifPresent(count -> SingleSolve.checkedIterations("--iterations", count));
        if (iterations != null && settings.stopping().iterations() != StoppingSettings.DEFAULT.iterations()) {
            console.notice("--max-iterations has no effect with --iterations.");
        }
        nodes.noteUnused(List.of(settings), console);
        if (console.processes().leads()) {
            checkOutputs();
        }
        console.progress("reading " + system.name);
        LinearSystems systems = LinearSystems.load(
                system.name,
                nodes.given(),
                system.rightHandSide,
                system.firstGuess,
                reading.options(console),
                console.processes());
        List<Problem> problems = systems.problems();
        outputs.tell(systems.origin());
        Problem problem = problems.get(0);
        if (problems.size() > 1 && (iterations != null || historyFile != null)) {
            throw new IllegalArgumentException("--iterations and --history take one right-hand side, but "
                    + Objects.requireNonNullElse(system.rightHandSide, problem.name()) + " holds " + problems.size());
        }
        try (SolverBench bench = new SolverBench(
                problem,
                settings.with(settings.auto().withSolves(problems.size())).completedFor(problem.matrix()))) {
            HaloAdvice.of(problem.matrix(), bench.measuredSolver())
                    .map(RunNotes::advice)
                    .ifPresent(console::notice);
            int spans = outputs.spansPerRank(bench.settings().rankCount());
            Supplier<List<Measurement>> solves = () -> SingleSolve.solve(
                    bench, problems, machine, spans, console.showsProgress() ? this::showProgress : null);
            return problems.size() > 1
                    ? publishColumns(bench, problems, solves)
                    : publish(
                            bench,
                            iterations == null
                                    ? solves.get().get(0)
                                    : SingleSolve.time(bench, machine, spans, iterations, console::progress));
        }
    }

    private MethodSettings algorithm() throws IOException {
        Path methodFile = SolverOptions.onlyOne(methodFiles);
        if (methodFile != null && method != null) {
            throw new IllegalArgumentException(
                    "solve takes --method or --method-file; sweep and scale compare several");
        }
        return methodFile != null
                ? SolverOptions.load(methodFile)
                : MethodSettings.of(Objects.requireNonNullElse(method, Method.P_BICGSTAB));
    }

    private int publish(SolverBench bench, Measurement run) throws IOException {
        Console console = main.console;
        writeSolutions(bench, run.solution());
        outputs.publish(SolveReport.of(run, () -> history(bench, run)), console);
        if (historyFile != null) {
            Convergence points = history(bench, run);
            if (console.processes().leads()) {
                console.save(historyFile, stream -> DataFiles.writeHistory(points, stream));
            }
        }
        return run.succeeded() ? ExitCode.DONE : ExitCode.NOT_CONVERGED;
    }

    /** After Ctrl-C the columns that are not finished keep their first guess, so that the file can serve as that. */
    private int publishColumns(SolverBench bench, List<Problem> problems, Supplier<List<Measurement>> solves)
            throws IOException {
        List<Measurement> runs = new ArrayList<>();
        int code = outputs.runAndPublish(
                () -> {
                    runs.addAll(solves.get());
                    return ColumnsReport.of(runs, problems.size(), column -> bench.with(problems.get(column))
                            .history(bench.stopping()));
                },
                () -> {
                    if (out != null && runs.size() < problems.size()) {
                        main.console.notice("From column " + (runs.size() + 1) + " on, " + out
                                + " holds only the first guess; name it in --x0 to carry on.");
                    }
                    writeSolutions(
                            bench,
                            Stream.concat(
                                            runs.stream().map(Measurement::solution),
                                            problems.stream().skip(runs.size()).map(SolveCommand::firstGuess))
                                    .toArray(double[][]::new));
                },
                main.console);
        return code != ExitCode.DONE || runs.stream().allMatch(Measurement::succeeded) ? code : ExitCode.NOT_CONVERGED;
    }

    private static double[] firstGuess(Problem problem) {
        return Objects.requireNonNullElseGet(problem.guess(), () -> new double[problem.b().length]);
    }

    private void writeSolutions(SolverBench bench, double[]... solutions) {
        if (out != null) {
            try {
                DistributedWriter.writeVectors(bench.problem().matrix(), out, solutions, main.console::write);
            } catch (IOException failure) {
                main.console.lose(failure);
            }
        }
    }

    /** The solution may replace the first guess, which is how a solve is carried on, but no other input. */
    private void checkOutputs() throws IOException {
        List<String> inputs = new ArrayList<>(List.of(system.name));
        machineOptions.inputs().forEach(inputs::add);
        nodes.inputs().forEach(inputs::add);
        methodFiles.forEach(file -> inputs.add(file.toString()));
        if (system.rightHandSide != null) {
            inputs.add(system.rightHandSide.toString());
        }
        outputs.check(inputs, out, historyFile);
        outputs.noteMisnamed(main.console);
        OutputFormat.MATRIX_MARKET.misnamed(out).ifPresent(main.console::notice);
        OutputFormat.CSV.misnamed(historyFile).ifPresent(main.console::notice);
        if (system.firstGuess != null) {
            outputs.check(List.of(system.firstGuess.toString()), historyFile);
        }
    }

    private void showProgress(int iteration, double residual) {
        if (main.console.progressDue()) {
            main.console.progress("iteration " + iteration + ", residual about " + Format.scientific(residual));
        }
    }

    private Convergence history(SolverBench bench, Measurement run) {
        if (history == null) {
            main.console.progress("repeating the run for its true residuals");
            history = bench.history(run.stopping());
        }
        return history;
    }
}
