package org.pipekrylov.benchmark;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * The calibrated virtual clock against the wall clock, on two ranks. They take turns within one process, since a shared
 * machine changes its speed from one minute to the next.
 */
public final class Clocks {
    private static final int TURNS = 9;
    private static final int ITERATIONS = 128;
    private static final List<Double> LATENCIES = List.of(0.0, 20e3, 50e3, 100e3, 200e3, 1e6);

    private Clocks() {}

    public static void main(String[] arguments) {
        Problem problem = Problem.withKnownSolution("ptp1:200", Generators.ptp1(200));
        List<Settings> solvers = Stream.of(Method.BICGSTAB, Method.CA_BICGSTAB, Method.P_BICGSTAB)
                .map(method -> Settings.of(method, Preconditioner.ILU0, 2))
                .toList();
        double[][] ratios = new double[LATENCIES.size() * solvers.size()][TURNS];
        for (int repetition = 0; repetition < TURNS; repetition++) {
            List<Measurement> virtual = sweep(problem, solvers, true);
            List<Measurement> wall = sweep(problem, solvers, false);
            for (int run = 0; run < ratios.length; run++) {
                ratios[run][repetition] =
                        virtual.get(run).iterationNanos() / wall.get(run).iterationNanos();
            }
        }
        System.out.printf(
                "Virtual over wall time per iteration, %s with ilu0: median and range of %d turns%n",
                problem.name(), TURNS);
        for (int run = 0; run < ratios.length; run++) {
            System.out.printf(
                    Locale.ROOT,
                    "%8s  %-12s %.2f  %.2f-%.2f%n",
                    Format.time(LATENCIES.get(run / solvers.size())),
                    solvers.get(run % solvers.size()).method(),
                    Samples.median(ratios[run]),
                    Samples.quantile(ratios[run], 0),
                    Samples.quantile(ratios[run], 1));
        }
    }

    private static List<Measurement> sweep(Problem problem, List<Settings> solvers, boolean simulated) {
        Machine machine = simulated ? Machine.UNDELAYED.simulatedAt(null) : Machine.UNDELAYED;
        return new Experiment(Conditions.of(machine), simulated ? 0 : ITERATIONS, false, false, StatusListener.SILENT)
                .sweep(new Workload(problem, solvers), List.of(2), LATENCIES)
                .all();
    }
}
