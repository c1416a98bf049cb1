package org.pipekrylov.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.BuiltInMachine;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.Calibrator;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SingleSolve;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * The virtual clock against the wall clock. They take turns within one process, since a shared machine changes its
 * speed from one minute to the next. An argument picks one of the parts: latency, peak or file.
 */
public final class Clocks {
    private static final int TURNS = Integer.getInteger("turns", 5);
    private static final List<Double> LATENCIES = List.of(0.0, 20e3, 50e3, 100e3, 200e3, 1e6);
    private static final Machine WALL = Machine.UNDELAYED;
    private static final Machine CALIBRATED = WALL.simulatedAt(null);

    private static final int ROUNDS = 10;
    private static final List<String> FILE_CASES = List.of(
            "poisson2d:60/cg/none",
            "ptp1:120/p-bicgstab/none",
            "poisson3d:24/p-cg/ilu0",
            "ptp1:200/bicgstab/ilu0",
            "vortex2d:250/p-bicgstab/jacobi",
            "poisson2d:500/p-cg/none",
            "convdiff3d:50/p-bicgstab/ilu0",
            "ptp1:700/bicgstab/none",
            "poisson3d:80/cg/jacobi",
            "vortex2d:900/bicgstab/ilu0",
            "poisson2d:1500/p-bicgstab/none",
            "convdiff3d:110/bicgstab/none");

    private Clocks() {}

    public static void main(String[] arguments) throws IOException {
        List<String> parts = arguments.length > 0 ? List.of(arguments) : List.of("latency", "peak", "file");
        for (String part : parts) {
            switch (part) {
                case "latency" -> latency();
                case "peak" -> peak();
                case "file" -> file();
                default -> throw new IllegalArgumentException("there is no part '" + part + "'");
            }
        }
    }

    private static void latency() throws IOException {
        Workload workload =
                workload("ptp1:200", Preconditioner.ILU0, Method.BICGSTAB, Method.CA_BICGSTAB, Method.P_BICGSTAB);
        table("Calibrated virtual over wall time of an iteration, ptp1:200 with ilu0", figures -> {
            List<Measurement> virtual = sweep(workload, CALIBRATED, 2, LATENCIES);
            List<Measurement> wall = sweep(workload, WALL, 2, LATENCIES);
            for (int run = 0; run < wall.size(); run++) {
                figures.accept(
                        Format.time(wall.get(run).machine().reductionNanos()) + " "
                                + wall.get(run).label(),
                        virtual.get(run).iterationNanos() / wall.get(run).iterationNanos());
            }
        });
    }

    /** The sweep's own latencies are 0, and S times 1/16, 1/4, 1/2, 1, 2, 4 and 16. */
    private static void peak() throws IOException {
        Map<String, Machine> clocks = new LinkedHashMap<>();
        clocks.put("wall", WALL);
        clocks.put("classroom", Machine.of(BuiltInMachine.CLASSROOM.hardware()));
        for (String problem : List.of("ptp1:200", "convdiff3d:32", "ptp1:1000")) {
            Workload workload = workload(problem, Preconditioner.ILU0, Method.BICGSTAB, Method.P_BICGSTAB);
            table(
                    "The speed-up of an iteration of p-bicgstab over bicgstab's, " + problem + " with ilu0",
                    figures -> clocks.forEach((name, clock) -> {
                        List<Measurement> runs = sweep(workload, clock, 2, List.of());
                        IntToDoubleFunction speedUp =
                                point -> runs.get(2 * point).iterationNanos()
                                        / runs.get(2 * point + 1).iterationNanos();
                        figures.accept(name + ", no latency", speedUp.applyAsDouble(0));
                        figures.accept(name + ", G = S", speedUp.applyAsDouble(4));
                        figures.accept(name + ", G = 16S", speedUp.applyAsDouble(7));
                    }));
        }
    }

    /** Each turn calibrates between two sets of real rounds. No case is one that a calibration times. */
    private static void file() throws IOException {
        List<SolverBench> benches = new ArrayList<>();
        for (String words : FILE_CASES) {
            for (int ranks = 1; ranks <= 2; ranks++) {
                benches.add(MpiWorker.prepare(words, SingleProcess.INSTANCE, ranks));
                benches.get(benches.size() - 1).warmUp(Instrumentation.timing(WALL));
            }
        }
        table("Time of an iteration from calibrate's levels, over the wall clock's", figures -> {
            double[][] real = new double[benches.size()][ROUNDS];
            Machine machine = WALL;
            for (int round = 0; round < ROUNDS; round++) {
                if (round == ROUNDS / 2) {
                    machine = Machine.of(Calibrator.of(SingleProcess.INSTANCE, 2, StatusListener.SILENT));
                }
                for (int index = 0; index < real.length; index++) {
                    real[index][round] = MpiWorker.repetition(benches.get(index), Instrumentation.timing(WALL));
                }
            }
            for (int index = 0; index < real.length; index++) {
                SolverBench bench = benches.get(index);
                int ranks = bench.settings().rankCount();
                figures.accept(
                        FILE_CASES.get(index / 2) + " on " + ranks + ", "
                                + Format.digits(ranks * bench.measuredSolver().workingBytes() / 1e6) + " MB",
                        SingleSolve.time(bench, machine, 0, bench.iterationsIn(16, 1), StatusListener.SILENT)
                                        .iterationNanos()
                                / Samples.median(real[index]));
            }
        });
        benches.forEach(SolverBench::close);
    }

    /** Prints the median and the range of each figure that a turn gives. */
    private static void table(String title, Consumer<BiConsumer<String, Double>> turn) {
        Map<String, DoubleStream.Builder> figures = new LinkedHashMap<>();
        for (int repetition = 0; repetition < TURNS; repetition++) {
            turn.accept((name, value) ->
                    figures.computeIfAbsent(name, key -> DoubleStream.builder()).add(value));
        }
        System.out.printf("%s: median and range of %d turns%n", title, TURNS);
        figures.forEach((name, builder) -> {
            double[] values = builder.build().toArray();
            System.out.printf(
                    Locale.ROOT,
                    "  %-48s %.2f  %.2f-%.2f%n",
                    name,
                    Samples.median(values),
                    Samples.quantile(values, 0),
                    Samples.quantile(values, 1));
        });
    }

    private static Workload workload(String problem, Preconditioner preconditioner, Method... methods)
            throws IOException {
        return new Workload(
                Problem.withKnownSolution(problem, MatrixSource.load(problem)),
                Stream.of(methods)
                        .map(method -> Settings.of(method, preconditioner, 2))
                        .toList());
    }

    private static List<Measurement> sweep(Workload workload, Machine machine, int ranks, List<Double> latencies) {
        return new Experiment(Conditions.of(machine), 0, false, false, StatusListener.SILENT)
                .sweep(workload, List.of(ranks), latencies)
                .all();
    }
}
