package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.WorkCost;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.ProgressListener;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.VirtualClock;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;
import org.pipekrylov.internal.testbed.problem.Problem;

/** A comparison on the virtual clock. Each setup is run once, and its tapes are played at every latency. */
final class VirtualComparison implements Comparison {
    /** Without noise, iterations repeat exactly after the first few. */
    private static final int ITERATIONS = 16;

    private static final int NOISY_ITERATIONS = 200;

    /**
     * One setup's recorded runs.
     *
     * @param timed the iterations to time, which are those of the solve if it has enough
     */
    private record Candidate(
            MeasuredSolver subject, VirtualClock clock, Recording timed, @Nullable Recording solve, Profile baseline) {}

    private final Experiment experiment;
    private final Problem problem;
    private final Decomposition decomposition;
    private final ProgressListener progress;
    private final List<WorkCost> costs = new ArrayList<>();
    private final List<Candidate> entrants = new ArrayList<>();

    /** The setups are those that will enter, in order. They are calibrated together. */
    VirtualComparison(
            Experiment experiment,
            Problem problem,
            Decomposition decomposition,
            List<Settings> setups,
            ProgressListener progress) {
        this.experiment = experiment;
        this.problem = problem;
        this.decomposition = decomposition;
        this.progress = progress;
        if (VirtualClock.needsCalibration(experiment.machine())) {
            progress.tell("calibrating");
            costs.addAll(WorkCalibration.of(decomposition, setups));
        }
    }

    @Override
    public void enter(Settings setup, String label) {
        Machine network = experiment.machine();

        progress.tell("preparing " + label);
        try (SolverBench bench = new SolverBench(problem, decomposition, setup)) {
            VirtualClock clock =
                    VirtualClock.of(network.withReductionNanos(0), bench, () -> costs.get(entrants.size()));
            Instrumentation instrumentation = Instrumentation.NONE.withLog();
            Recording solve = experiment.solves()
                    ? bench.run(bench.goal(), instrumentation, progress.solving(label))
                            .withoutSolution()
                    : null;
            int iterations = experiment.iterations() > 0
                    ? experiment.iterations()
                    : bench.iterationsIn(network.noise().any() ? NOISY_ITERATIONS : ITERATIONS, 1);
            Recording timed = solve != null
                            && experiment.iterations() == 0
                            && solve.result().iterations() >= iterations
                    ? solve
                    : bench.timed(instrumentation, iterations, progress.solving(label))
                            .withoutSolution();
            entrants.add(new Candidate(
                    bench.subject().labelled(label),
                    clock,
                    timed,
                    solve,
                    clock.replay(timed, Tracing.OFF).profile()));
        }
    }

    @Override
    public double productNanos() {
        return CostModel.productNanos(entrants.get(entrants.size() - 1).baseline);
    }

    @Override
    public List<List<Measurement>> measure(List<Double> latencies) {
        List<List<Measurement>> points = new ArrayList<>();
        for (double latency : latencies) {
            progress.tell("simulating latency " + (points.size() + 1) + " of " + latencies.size());
            points.add(entrants.parallelStream()
                    .map(entrant -> measure(entrant, latency))
                    .toList());
        }
        return points;
    }

    @Override
    public void close() {}

    @SuppressWarnings("ReferenceEquality")
    private Measurement measure(Candidate entrant, double latency) {
        Settings setup = entrant.subject.setup();
        VirtualClock clock = entrant.clock.withReductionNanos(latency);
        Recording timed =
                clock.replay(entrant.timed, Comparison.tracing(setup.rankCount(), experiment.tracesAllRanks()));
        double doubt = clock.uncertainty(timed);
        Measurement measurement = Measurement.of(
                        problem.processes(),
                        entrant.subject,
                        setup.stopping(),
                        clock.machine(),
                        List.of(timed),
                        clock.pureReductionNanos(setup, timed.profile()),
                        true)
                .withBaseline(entrant.baseline)
                .withIterationDoubt(doubt * timed.profile().iterationNanos(0.5));
        if (entrant.solve == null) {
            return measurement;
        }
        Recording solve = entrant.solve == entrant.timed ? timed : clock.replay(entrant.solve, Tracing.OFF);
        double nanos = solve.profile().totalNanos();
        Estimate time = new Estimate(nanos, nanos * (solve == timed ? doubt : clock.uncertainty(solve)));
        return measurement.withSolve(WholeSolve.of(setup.stopping(), solve.result(), time, false, solve.profile()));
    }
}
