package org.pipekrylov.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.mpi.MpiWorld;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.Calibrator;
import org.pipekrylov.internal.testbed.measurement.SingleSolve;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;

/**
 * The processes that {@link MpiWorkers} starts. They stay warm between turns: each line on standard input is a request,
 * and gets a line of numbers on standard output.
 */
public final class MpiWorker {
    private static final Instrumentation REAL = Instrumentation.timing(Machine.UNDELAYED.withProgress(Progress.NONE));
    private static final int ROUNDS = 9;

    private final MpiWorld world;
    private final Map<String, SolverBench> benches = new HashMap<>();

    private MpiWorker(MpiWorld world) {
        this.world = world;
    }

    /** A request is {@code iterate} or {@code predict}, and then cases such as {@code ptp1:300/bicgstab/none}. */
    public static void main(String[] arguments) throws IOException {
        try (MpiWorld world = MpiWorld.join()) {
            MpiWorker worker = new MpiWorker(world);
            BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            while (true) {
                String own = world.leads() ? Objects.requireNonNullElse(in.readLine(), "") : "";
                List<String> words = List.of(
                        world.broadcast(() -> Message.ofText(own)).text().split(" "));
                if (words.size() < 2) {
                    return;
                }
                List<String> cases = words.subList(1, words.size());
                double[] answer = words.get(0).equals("iterate") ? worker.iterate(cases) : worker.predict(cases);
                if (world.leads()) {
                    System.out.println(
                            Arrays.stream(answer).mapToObj(Double::toString).collect(Collectors.joining(" ")));
                }
            }
        }
    }

    static SolverBench prepare(String name, Processes processes, int ranks) throws IOException {
        String[] parts = name.split("/");
        int last = parts.length - 1;
        String problem = String.join("/", List.of(parts).subList(0, last - 1));
        return new SolverBench(
                Problem.withKnownSolution(problem, MatrixSource.loadSquare(problem, processes)),
                Settings.of(
                        Method.valueOf(parts[last - 1].toUpperCase(Locale.ROOT).replace('-', '_')),
                        Preconditioner.valueOf(parts[last].toUpperCase(Locale.ROOT)),
                        ranks));
    }

    /** {@return the median iteration of a short warm run} */
    static double repetition(SolverBench bench, Instrumentation instrumentation) {
        double cost = SolverBench.costOfIteration(bench.timed(instrumentation, bench.iterationsIn(0, 1)));
        return bench.timed(instrumentation, bench.iterationsIn(20e6, cost))
                .profile()
                .iterationNanos(0.5);
    }

    private double[] iterate(List<String> cases) throws IOException {
        double[] nanos = new double[cases.size()];
        for (int index = 0; index < nanos.length; index++) {
            if (!benches.containsKey(cases.get(index))) {
                benches.put(cases.get(index), prepare(cases.get(index), world, world.size()));
                benches.get(cases.get(index)).warmUp(REAL);
            }
            nanos[index] = repetition(benches.get(cases.get(index)), REAL);
        }
        return nanos;
    }

    /** Calibrates between two sets of real rounds, and returns each case's real time and then its predicted one. */
    private double[] predict(List<String> cases) throws IOException {
        List<double[]> rounds = new ArrayList<>();
        Hardware calibration = null;
        for (int round = 0; round < ROUNDS; round++) {
            rounds.add(iterate(cases));
            calibration = round == ROUNDS / 2 ? Calibrator.of(world, world.size(), StatusListener.SILENT) : calibration;
        }
        double[] answer = new double[2 * cases.size()];
        if (world.leads()) {
            Machine machine = Machine.of(calibration);
            for (int index = 0; index < cases.size(); index++) {
                int each = index;
                answer[2 * index] = Samples.median(
                        rounds.stream().mapToDouble(round -> round[each]).toArray());
                try (SolverBench bench = prepare(cases.get(index), SingleProcess.INSTANCE, world.size())) {
                    answer[2 * index + 1] = SingleSolve.time(bench, machine, 0, bench.iterationsIn(16, 1), text -> {})
                            .iterationNanos();
                }
            }
        }
        return answer;
    }
}
