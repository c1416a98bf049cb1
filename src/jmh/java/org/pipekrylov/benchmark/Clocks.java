package org.pipekrylov.benchmark;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MachineBuilder;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.MemoryBenchmark;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * The virtual clock against the wall clock. They take turns within one process, since a shared machine changes its
 * speed from one minute to the next. An argument picks one of the parts: latency, passes or memory.
 */
public final class Clocks {
    private static final int TURNS = 7;
    private static final List<Double> LATENCIES = List.of(0.0, 20e3, 50e3, 100e3, 200e3, 1e6);
    private static final Machine WALL = Machine.UNDELAYED;
    private static final Machine CALIBRATED = WALL.simulatedAt(null);

    private Clocks() {}

    public static void main(String[] arguments) throws IOException {
        List<String> parts = arguments.length > 0 ? List.of(arguments) : List.of("latency", "passes", "memory");
        for (String part : parts) {
            switch (part) {
                case "latency" -> latency();
                case "passes" -> passes();
                case "memory" -> memory();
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

    /** What pipelining costs with no latency is its further vector passes. */
    private static void passes() throws IOException {
        Map<String, Machine> clocks = new LinkedHashMap<>();
        clocks.put("wall", WALL);
        clocks.put("calibrated", CALIBRATED);
        clocks.put("stated", WALL.simulatedAt(CoreRates.ofBandwidth(1e10)));
        for (String problem : List.of("ptp1:200", "convdiff3d:32", "ptp1:1400")) {
            for (Preconditioner preconditioner : List.of(Preconditioner.ILU0, Preconditioner.NONE)) {
                Workload workload = workload(problem, preconditioner, Method.BICGSTAB, Method.P_BICGSTAB);
                table(
                        "An iteration of p-bicgstab over bicgstab's, " + problem + " with " + preconditioner,
                        figures -> clocks.forEach((name, clock) -> {
                            List<Measurement> runs = sweep(workload, clock, 2, List.of(0.0));
                            figures.accept(
                                    name,
                                    runs.get(1).iterationNanos() / runs.get(0).iterationNanos());
                            if (!clock.simulated()) {
                                WorkCost cost = WorkCost.measured(runs.get(1).profile(), 0);
                                figures.accept("wall, GB/s in passes", 1 / cost.vector());
                                figures.accept("wall, GB/s in products", 1 / cost.spmv());
                                if (cost.preconditioner() > 0) {
                                    figures.accept("wall, GB/s in the preconditioner", 1 / cost.preconditioner());
                                }
                            }
                        }));
            }
        }
    }

    private static void memory() throws IOException {
        List<Workload> workloads = List.of(
                workload("poisson2d:1400", Preconditioner.NONE, Method.BICGSTAB, Method.P_BICGSTAB, Method.CG),
                workload("convdiff3d:110", Preconditioner.NONE, Method.BICGSTAB));
        table(
                "Virtual over wall time of an iteration, at the rank's and the node's bandwidth that calibrate finds",
                figures -> {
                    List<MeasuredWork.Sharing> rates =
                            MemoryBenchmark.of(SingleProcess.INSTANCE, 2, StatusListener.SILENT);
                    rates.forEach(
                            each -> figures.accept("GB/s for each of " + each.ranks(), each.bytesPerSecond() / 1e9));
                    MachineBuilder node = new MachineBuilder();
                    node.rankBandwidth(rates.get(0).bytesPerSecond());
                    node.nodeBandwidth(2 * rates.get(1).bytesPerSecond());
                    for (Workload workload : workloads) {
                        for (int ranks = 1; ranks <= 2; ranks++) {
                            List<Measurement> wall = sweep(workload, WALL, ranks, List.of(0.0));
                            List<Measurement> virtual = sweep(workload, node.build(), ranks, List.of(0.0));
                            for (int run = 0; run < wall.size(); run++) {
                                figures.accept(
                                        workload.problem().name() + " "
                                                + wall.get(run).label() + " on " + ranks,
                                        virtual.get(run).iterationNanos()
                                                / wall.get(run).iterationNanos());
                            }
                        }
                    }
                });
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
                    "  %-36s %.2f  %.2f-%.2f%n",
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
