package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.WorkCost;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.ProgressListener;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;
import org.pipekrylov.internal.testbed.problem.Problem;

/** A comparison on the virtual clock. Each setup is run once, and its tapes are played at every latency. */
final class VirtualComparison implements Comparison {
    /** Without noise, iterations repeat exactly after the first few. */
    private static final int ITERATIONS = 16;

    private static final int NOISY_ITERATIONS = 200;

    /** With noise, so many other seeds show how much of a time is chance. */
    private static final int OTHER_SEEDS = 4;

    /**
     * One setup's recorded runs.
     *
     * @param timed the iterations to time, which are those of the solve if it has enough
     */
    private record Candidate(
            MeasuredSolver subject,
            Conditions conditions,
            Recording timed,
            @Nullable Recording solve,
            Profile baseline) {}

    private final Plan plan;
    private final Problem problem;
    private final Decomposition decomposition;
    private final ProgressListener progress;
    private final List<WorkCost> costs = new ArrayList<>();
    private final List<Candidate> entrants = new ArrayList<>();

    /** The setups are those that will enter, in order. They are calibrated together. */
    VirtualComparison(
            Plan plan, Problem problem, Decomposition decomposition, List<Settings> setups, ProgressListener progress) {
        this.plan = plan;
        this.problem = problem;
        this.decomposition = decomposition;
        this.progress = progress;
        if (plan.machine().needsCalibration()) {
            progress.tell("calibrating");
            costs.addAll(WorkCalibration.of(decomposition, setups));
        }
    }

    @Override
    public void enter(Settings setup, String label) {
        Network network = plan.machine().network();

        progress.tell("preparing " + label);
        try (SolverBench bench = new SolverBench(problem, decomposition, setup)) {
            Conditions conditions = Conditions.virtual(
                    network.withReductionNanos(0),
                    plan.machine().statedCost(bench.subject()).orElseGet(() -> costs.get(entrants.size())));
            Recording solve = plan.solves()
                    ? bench.run(plan.goal(), conditions, progress.solving(label))
                            .withoutVectors()
                    : null;
            int iterations = plan.iterations() > 0
                    ? plan.iterations()
                    : bench.iterationsIn(network.noise().any() ? NOISY_ITERATIONS : ITERATIONS, 1);
            Recording timed =
                    solve != null && plan.iterations() == 0 && solve.outcome().iterations() >= iterations
                            ? solve
                            : bench.timed(conditions, iterations, progress.solving(label))
                                    .withoutVectors();
            entrants.add(new Candidate(
                    bench.subject().labelled(label), conditions, timed, solve, timed.profile(conditions)));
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
        Network network = entrant.conditions.network().withReductionNanos(latency);
        Conditions conditions = entrant.conditions.withNetwork(network);
        Profile profile = entrant.timed.profile(
                conditions.withTracing(Comparison.tracing(setup.rankCount(), plan.tracesAllRanks())));
        double doubt = doubt(entrant.timed, conditions, profile.totalNanos());
        Measurement measurement = Measurement.of(
                        problem.processes(),
                        entrant.subject,
                        plan.goal(),
                        conditions,
                        List.of(new SolverBench.Batch(entrant.timed.withoutTapes(), profile)),
                        Simulation.pureReductionNanos(
                                setup.rankCount(), setup.method().width(), profile.mostlyBlocked(), network),
                        true)
                .withBaseline(entrant.baseline)
                .withIterationDoubt(doubt * profile.iterationNanos(0.5));
        Recording solve = entrant.solve;
        if (solve == null) {
            return measurement;
        }
        Profile whole = solve == entrant.timed ? profile : solve.profile(conditions);
        double nanos = whole.totalNanos();
        Estimate time = new Estimate(nanos, nanos * (solve == entrant.timed ? doubt : doubt(solve, conditions, nanos)));
        return measurement.withSolve(WholeSolve.of(plan.goal(), solve.outcome(), time, false, whole));
    }

    /** Returns by what share a run's time changes with the doubt of a calibration, and with the seed of the noise. */
    private static double doubt(Recording run, Conditions conditions, double nanos) {
        WorkCost cost = Objects.requireNonNull(conditions.virtualCost());
        Network network = conditions.network();
        double ofWork = cost.calibrated()
                ? Simulation.totalNanos(run.tapes(), network, cost.times(1 + cost.doubt())) - nanos
                : 0;
        double ofNoise = 0;
        for (int other = 1; other <= OTHER_SEEDS && network.noise().any(); other++) {
            Network reseeded =
                    network.withNoise(network.noise().withSeed(network.noise().seed() + other));
            ofNoise = Math.max(ofNoise, Math.abs(Simulation.totalNanos(run.tapes(), reseeded, cost) - nanos));
        }
        return nanos == 0 ? 0 : Math.hypot(ofWork, ofNoise) / nanos;
    }
}
