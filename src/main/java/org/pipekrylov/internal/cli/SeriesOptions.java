package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.experiment.Machine;
import org.pipekrylov.internal.experiment.MatrixSource;
import org.pipekrylov.internal.experiment.Problem;
import org.pipekrylov.internal.experiment.Sweeps;
import org.pipekrylov.internal.method.Goal;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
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

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            split = ",",
            description = "A list from ${COMPLETION-CANDIDATES}. Speed-ups are over the first. Default:"
                    + " bicgstab,ca-bicgstab,p-bicgstab.")
    private @Nullable List<Method> methods;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "To time for each method at each point. Default: enough for a steady median.")
    private @Nullable Integer iterations;

    @Mixin
    private MethodOptions methodOptions;

    @Mixin
    MachineOptions machineOptions;

    @Mixin
    OutputOptions outputs;

    static void checkIterations(@Nullable Integer iterations) {
        if (iterations != null && iterations < 1) {
            throw new IllegalArgumentException("--iterations must be at least 1, not " + iterations);
        }
    }

    /** {@return a list option's values} picocli makes an empty list of a lone comma. */
    static <T> List<T> listed(String option, @Nullable List<T> given, List<T> byDefault) {
        if (given != null && given.isEmpty()) {
            throw new IllegalArgumentException(option + " needs at least one value");
        }
        return Objects.requireNonNullElse(given, byDefault);
    }

    /** Checks the options, and then loads the problem, whose size decides the rank count if none is given. */
    Sweeps prepare(String defaultProblem, @Nullable Integer ranks, Machine machine, Console console)
            throws IOException {
        checkIterations(iterations);
        Goal goal = methodOptions.goal(Goal.DEFAULT_ITERATIONS);
        List<Method> chosen =
                listed("--method", methods, List.of(Method.BICGSTAB, Method.CA_BICGSTAB, Method.P_BICGSTAB));
        List<Setup> setups = methodOptions.setups(chosen, Preconditioner.ILU0, ranks == null ? 1 : ranks, console);
        String problem = Objects.requireNonNullElse(name, defaultProblem);
        outputs.check(List.of(problem));
        SparseMatrix matrix = MatrixSource.loadSquare(problem);
        int count = ranks == null ? Setup.ranksFor(matrix) : ranks;
        return new Sweeps(
                Problem.withKnownSolution(problem, matrix),
                setups.stream().map(setup -> setup.withRanks(count)).toList(),
                goal,
                machine,
                iterations == null ? 0 : iterations,
                console::progress);
    }
}
