package org.pipekrylov.benchmark.stages;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.benchmark.stages.ThreadTimes.Cost;
import org.pipekrylov.internal.cli.Main;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.problem.DiscretisationFiles;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** One JVM's solves from file to file, at one rank count. It prints their costs for {@link Stages}. */
record FileToFile(String matrix, @Nullable Path coordinates, Path out, int ranks, ThreadTimes times) {
    /** The last is the command {@code solve} itself, which shows whether the others leave something out. */
    static final List<String> STAGES = List.of("read", "partition", "set-up", "solve", "write", "command");

    static final String MARK = "costs";

    private static final double TOLERANCE = 1e-8;

    private record Run(List<Cost> stages, int iterations) {
        double least() {
            return stages.stream().mapToDouble(Cost::least).sum();
        }
    }

    /** Takes a rank count, a number of runs, a file for the solution, a matrix, and perhaps its coordinates. */
    public static void main(String[] arguments) throws IOException {
        FileToFile solves = new FileToFile(
                arguments[3],
                arguments.length > 4 ? Path.of(arguments[4]) : null,
                Path.of(arguments[2]),
                Integer.parseInt(arguments[0]),
                new ThreadTimes());
        List<Run> runs = new ArrayList<>();
        List<Cost> commands = new ArrayList<>();
        for (int run = 0; run < Integer.parseInt(arguments[1]); run++) {
            commands.add(solves.command());
            KernelWarmer.await();
            runs.add(solves.inStages());
        }
        Run best = least(runs, Run::least);
        best.stages.add(least(commands, Cost::least));
        StringBuilder line = new StringBuilder(MARK + " " + best.iterations);
        best.stages.forEach(cost -> line.append(" " + cost.caller() + " " + cost.busiest() + " " + cost.all()));
        System.out.println(line);
    }

    private static <T> T least(List<T> runs, ToDoubleFunction<T> seconds) {
        return runs.stream().min(Comparator.comparingDouble(seconds)).orElseThrow();
    }

    private Cost command() {
        List<String> words = new ArrayList<>(List.of("solve", matrix, "--method", "cg", "--pc", "auto"));
        words.addAll(List.of("--rtol", "" + TOLERANCE, "--ranks", "" + ranks, "--out", out.toString()));
        if (coordinates != null) {
            words.addAll(List.of("--coordinates", coordinates.toString()));
        }
        times.lap();
        int code = Main.launch(words.toArray(String[]::new));
        Cost cost = times.lap();
        if (code != 0) {
            throw new IllegalStateException(String.join(" ", words) + " exits with " + code);
        }
        return cost;
    }

    private Run inStages() throws IOException {
        List<Cost> stages = new ArrayList<>();
        times.lap();
        DiscretisationFiles nodes = new DiscretisationFiles(null, coordinates, null);
        Problem problem = LinearSystems.load(matrix, nodes, null, null, ReadOptions.DEFAULT, SingleProcess.INSTANCE)
                .problems()
                .get(0);
        stages.add(times.lap());
        Settings given = Settings.of(Method.CG, Preconditioner.AUTO, ranks);
        Settings settings =
                given.with(given.stopping().withTolerance(TOLERANCE)).completedFor(problem.matrix());
        Decomposition decomposition =
                new Decomposition(problem.matrix(), ranks, settings.ranks().partitioning());
        stages.add(times.lap());
        SolveResult result;
        try (Engine engine = new Engine(decomposition, settings)) {
            stages.add(times.lap());
            result = engine.solve(problem.b(), null, settings.stopping(), Instrumentation.NONE, SolveObserver.NOBODY);
        }
        stages.add(times.lap());
        MatrixFiles.writeVector(out, result.solution());
        stages.add(times.lap());
        if (result.status() != Status.CONVERGED) {
            throw new IllegalStateException(matrix + " ends in " + result.status() + " on " + ranks + " ranks");
        }
        return new Run(stages, result.iterations());
    }
}
