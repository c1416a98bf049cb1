package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.HaloAdvice;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.SingleSolve;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.text.RunNotes;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that {@code sweep} and {@code scale} have in common. */
final class SeriesOptions {
    @Parameters(
            paramLabel = "PROBLEM",
            arity = "0..1",
            description = SystemOptions.PROBLEM + " Default: a ptp1 that shows the effect.")
    private @Nullable String name;

    @Mixin
    private MethodList methods;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "To time for each method at each point. Default: enough for a steady median.")
    private @Nullable Integer iterations;

    @Option(
            names = "--skip-solves",
            description =
                    "Only time iterations. That is quick, but the fastest iteration need not give the fastest solve.")
    private boolean skipSolves;

    @Mixin
    private SolverOptions methodOptions;

    @Mixin
    SystemOptions.Unknowns nodes;

    @Mixin
    private SystemOptions.Reading reading;

    @Mixin
    MachineOptions machineOptions;

    @Mixin
    OutputOptions outputs;

    /** {@return a list option's values} picocli makes an empty list of a lone comma. */
    static <T> List<T> listed(String option, @Nullable List<T> given, List<T> byDefault) {
        if (given != null && given.isEmpty()) {
            throw new IllegalArgumentException(option + " needs at least one value");
        }
        return Objects.requireNonNullElse(given, byDefault);
    }

    Experiment experiment(Conditions conditions, Console console) {
        return new Experiment(
                conditions,
                iterations == null ? 0 : SingleSolve.checkedIterations("--iterations", iterations),
                !skipSolves,
                outputs.wantsTrace(),
                console::progress);
    }

    /** {@return the solvers to compare} It checks the outputs too, so call it before anything is loaded. */
    List<Settings> solvers(Partitioning usualPartition, Console console) throws IOException {
        List<Settings> solvers = methodOptions.compared(
                methods.chosen(Method.BICGSTAB, Method.CA_BICGSTAB, Method.P_BICGSTAB),
                Preconditioner.ILU0,
                usualPartition,
                console);
        nodes.noteUnused(solvers, console);
        if (console.processes().leads()) {
            outputs.check(Stream.of(Stream.ofNullable(name), methods.inputs(), nodes.inputs(), machineOptions.inputs())
                    .flatMap(each -> each)
                    .toList());
        }
        outputs.noteMisnamed(console);
        return solvers;
    }

    String problem(String byDefault) {
        return Objects.requireNonNullElse(name, byDefault);
    }

    Problem load(String problem, Console console) throws IOException {
        LinearSystems systems =
                LinearSystems.load(problem, nodes.given(), null, null, reading.options(console), console.processes());
        outputs.tell(systems.origin());
        if (systems.problems().size() > 1) {
            console.notice("The methods are compared on the first of the "
                    + systems.problems().size() + " right-hand sides.");
        }
        return systems.problems().get(0);
    }

    /** Runs an experiment and publishes it, and returns the exit code. An error that ended it early is told last. */
    int publish(
            IntFunction<Workload> workloadFor,
            Supplier<ExperimentResult> run,
            Function<ExperimentResult, Report> reportOf,
            Console console)
            throws IOException {
        List<Throwable> stops = new ArrayList<>();
        int code = outputs.runAndPublish(
                () -> {
                    ExperimentResult results = run.get();
                    Report report = reportOf.apply(results);
                    if (results.stop() != null) {
                        stops.add(results.stop());
                        return results.stop() instanceof CancellationException
                                ? report
                                : report.unfinished("Stopped by an error");
                    }
                    MeasuredSolver last =
                            results.all().get(results.all().size() - 1).solver();
                    if (last.settings().ranks().partitioning() == Partitioning.ROWS) {
                        HaloAdvice.of(
                                        workloadFor
                                                .apply(last.settings().rankCount())
                                                .problem()
                                                .matrix(),
                                        last)
                                .map(RunNotes::advice)
                                .ifPresent(console::notice);
                    }
                    return report;
                },
                console);
        return code == ExitCode.DONE && !stops.isEmpty() ? Main.failure(console, stops.get(0)) : code;
    }
}
