package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.measurement.Uncertainty;
import org.pipekrylov.internal.testbed.measurement.VirtualClock;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;
import org.pipekrylov.internal.testbed.problem.Problem;

/**
 * A comparison on the virtual clock. Each solver is run once, and its logs are played on every machine and at every
 * latency.
 */
final class VirtualComparison implements Comparison {
    /** Without noise, iterations repeat exactly after the first few. */
    private static final int ITERATIONS = 16;

    private static final int NOISY_ITERATIONS = 200;

    /**
     * One solver's recorded runs.
     *
     * @param timed the iterations to time, which are those of the solve if it has enough
     */
    private record Candidate(
            MeasuredSolver solver, VirtualClock clock, Recording timed, @Nullable Recording solve, Profile baseline) {}

    private final Experiment experiment;
    private final Problem problem;
    private final Decomposition decomposition;
    private final StatusListener progress;
    /** For each placement, and then for each solver. */
    private final Map<Optional<Arrangement>, List<WorkCost>> costs = new HashMap<>();

    private final List<Candidate> candidates = new ArrayList<>();

    /** The solvers are those that will enter, in order. They are calibrated together. */
    VirtualComparison(
            Experiment experiment,
            Problem problem,
            Decomposition decomposition,
            List<Settings> solvers,
            StatusListener progress) {
        this.experiment = experiment;
        this.problem = problem;
        this.decomposition = decomposition;
        this.progress = progress;
        for (Machine machine : experiment.conditions().machines()) {
            if (machine.calibratesHere()) {
                progress.tell("calibrating");
                costs.computeIfAbsent(
                        Optional.ofNullable(machine.placement()),
                        placement -> WorkCalibration.of(
                                decomposition,
                                solvers.stream()
                                        .map(each -> each.placedOn(machine))
                                        .toList()));
            }
        }
    }

    @Override
    public void enter(Settings settings, String label) {
        Machine machine = experiment.conditions().typical();

        progress.tell("preparing " + label);
        try (SolverBench bench = new SolverBench(problem, decomposition, settings)) {
            Instrumentation instrumentation = Instrumentation.NONE.withLog();
            Recording solve = experiment.solves()
                    ? bench.run(bench.stopping(), instrumentation, progress.solving(label))
                            .withoutSolution()
                    : null;
            int iterations = experiment.iterations() > 0
                    ? experiment.iterations()
                    : bench.iterationsIn(machine.noise().any() ? NOISY_ITERATIONS : ITERATIONS, 1);
            Recording timed = solve != null
                            && experiment.iterations() == 0
                            && solve.result().iterations() >= iterations
                    ? solve
                    : bench.timed(instrumentation, iterations, progress.solving(label))
                            .withoutSolution();
            int entered = candidates.size() / experiment.conditions().machines().size();
            for (Machine each : experiment.conditions().machines()) {
                VirtualClock clock = VirtualClock.of(each.withReductionNanos(0), bench, () -> Objects.requireNonNull(
                                costs.get(Optional.ofNullable(each.placement())))
                        .get(entered));
                candidates.add(new Candidate(
                        bench.measuredSolver()
                                .labelled(label, experiment.conditions().label(each)),
                        clock,
                        timed,
                        solve,
                        clock.replay(timed, Tracing.OFF).profile()));
            }
        }
    }

    @Override
    public double hideableNanos() {
        return CostModel.hideableNanos(candidates.get(candidates.size() - 1).baseline);
    }

    @Override
    public Comparison.Measured measure(List<Double> latencies) {
        List<List<Measurement>> points = new ArrayList<>();
        for (double latency : latencies) {
            progress.tell("simulating latency " + (points.size() + 1) + " of " + latencies.size());
            points.add(candidates.parallelStream()
                    .map(candidate -> measure(candidate, latency))
                    .toList());
        }
        return new Comparison.Measured(
                points,
                candidates.stream()
                        .map(each -> each.solve == null
                                ? each.clock.iterationCurve(each.timed)
                                : each.clock.solveCurve(each.solve))
                        .toList());
    }

    @Override
    public void close() {}

    @SuppressWarnings("ReferenceEquality")
    private Measurement measure(Candidate candidate, double latency) {
        Settings settings = candidate.solver.settings();
        VirtualClock clock = candidate.clock.withReductionNanos(latency);
        Recording timed =
                clock.replay(candidate.timed, Comparison.tracing(settings.rankCount(), experiment.tracesAllRanks()));
        Uncertainty uncertainty = clock.uncertainty(timed);
        Measurement measurement = Measurement.of(
                        problem.processes(),
                        candidate.solver,
                        settings.stopping(),
                        clock.machine(),
                        List.of(timed),
                        clock.pureReductionNanos(settings, timed.profile()),
                        true)
                .withBaseline(candidate.baseline)
                .with(uncertainty);
        if (candidate.solve == null) {
            return measurement;
        }
        Recording solve = candidate.solve == candidate.timed ? timed : clock.replay(candidate.solve, Tracing.OFF);
        double nanos = solve.profile().totalNanos();
        Estimate time = new Estimate(nanos, solve == timed ? uncertainty : clock.uncertainty(solve));
        return measurement.withSolve(WholeSolve.of(settings.stopping(), solve.result(), time, false, solve.profile()));
    }
}
