package org.pipekrylov.internal.testbed.experiment;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.measurement.LatencyCurve;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;

/**
 * Compares solvers against reduction latency, rank count, or both. The commands and the API both run this. Whatever
 * ends it early, what is finished is kept.
 *
 * @param iterations to time for each solver at each point, or 0 to choose
 * @param solves whether each point also gives the whole solve
 * @param tracesAllRanks whether a trace file is wanted, and not only a timeline
 */
public record Experiment(
        Conditions conditions, int iterations, boolean solves, boolean tracesAllRanks, StatusListener progress) {
    /** Multiples of S that show the loss at no latency, the crossover, the peak and the long decline. */
    private static final double[] MULTIPLES = {0, 1 / 16.0, 1 / 4.0, 1 / 2.0, 1, 2, 4, 16};

    /** The residual histories that go with a sweep stop here. */
    private static final int LONGEST_HISTORY = 2000;

    /**
     * Sweeps some latencies on each of some rank counts.
     *
     * @param rankCounts or none, for that of the first solver
     * @param latencies or none, for some around S. A real network has only its own
     */
    public ExperimentResult sweep(Workload workload, List<Integer> rankCounts, List<Double> latencies) {
        Problem problem = workload.problem();
        List<Integer> counts = rankCounts.isEmpty()
                ? List.of(
                        workload.solvers().get(0).completedFor(problem.matrix()).rankCount())
                : sorted(rankCounts);
        List<Double> chosen = new ArrayList<>(problem.processes().injectsDelays() ? sorted(latencies) : List.of(0.0));
        double shrinking = (double) counts.get(0) / counts.get(counts.size() - 1);
        return run(Series.Axis.LATENCY, ranks -> workload, counts, comparison -> {
            if (chosen.isEmpty()) {
                chosen.addAll(around(comparison.hideableNanos(), shrinking));
            }
            return chosen;
        });
    }

    /** Measures each rank count's workload, at the machine's own latency. */
    public ExperimentResult scale(IntFunction<Workload> workloadFor, List<Integer> rankCounts) {
        ExperimentResult result = run(
                Series.Axis.RANKS,
                workloadFor,
                sorted(rankCounts),
                comparison -> List.of(conditions.typical().reductionNanos()));
        List<List<Measurement>> points =
                result.series().stream().map(series -> series.points().get(0)).toList();
        return new ExperimentResult(
                List.of(new Series(Series.Axis.RANKS, points)), result.leftOver(), result.stop(), result.convergence());
    }

    /** Throws if nothing at all was finished. */
    private ExperimentResult run(
            Series.Axis axis,
            IntFunction<Workload> workloadFor,
            List<Integer> counts,
            Function<Comparison, List<Double>> latencies) {
        List<Series> series = new ArrayList<>();
        List<List<Measurement>> points = new ArrayList<>();
        try {
            for (int ranks : counts) {
                StatusListener step = counts.size() == 1
                        ? progress
                        : progress.within(ranks + " ranks (" + (series.size() + 1) + " of " + counts.size() + ")");
                List<LatencyCurve> curves = compare(workloadFor.apply(ranks), ranks, latencies, step, points);
                TurningPoints turns = TurningPoints.NONE;
                if (axis == Series.Axis.LATENCY) {
                    step.tell("finding the turning points");
                    turns = TurningPoints.of(points, curves);
                }
                series.add(new Series(Series.Axis.LATENCY, List.copyOf(points), turns));
                points.clear();
            }
            return new ExperimentResult(
                    series, List.of(), null, () -> convergence(workloadFor.apply(counts.get(0)), counts.get(0)));
        } catch (CancellationException | IllegalArgumentException | OutOfMemoryError stop) {
            if (!series.isEmpty()) {
                return new ExperimentResult(series, points, stop, List::of);
            } else if (!points.isEmpty()) {
                return new ExperimentResult(
                        List.of(new Series(Series.Axis.LATENCY, points)), List.of(), stop, List::of);
            }
            throw stop;
        }
    }

    /**
     * Adds a point for each latency, and returns the solvers' curves. If it throws, the points may still have come,
     * with fewer solvers or fewer rounds.
     */
    private List<LatencyCurve> compare(
            Workload workload,
            int ranks,
            Function<Comparison, List<Double>> latencies,
            StatusListener step,
            List<List<Measurement>> points) {
        Problem problem = workload.problem();
        List<Settings> solvers = workload.solversOn(ranks);
        List<String> labels = MeasuredSolver.labels(solvers);
        solvers.forEach(settings -> SystemChecks.checkMatrix(problem.matrix(), settings));
        step.tell("sharing out the rows");
        Decomposition decomposition = workload.decompose(ranks);
        try (Comparison comparison = conditions.typical().simulated()
                ? new VirtualComparison(this, problem, decomposition, solvers, step)
                : new WallComparison(this, problem, decomposition, step)) {
            for (int index = 0; index < solvers.size(); index++) {
                int next = index;
                try {
                    problem.processes().together(() -> {
                        comparison.enter(solvers.get(next), labels.get(next));
                        return next;
                    });
                } catch (CancellationException | IllegalArgumentException | OutOfMemoryError stop) {
                    if (index > 0) {
                        points.addAll(
                                comparison.measure(latencies.apply(comparison)).points());
                    }
                    throw stop;
                }
            }
            Comparison.Measured measured = comparison.measure(latencies.apply(comparison));
            points.addAll(measured.points());
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("interrupted");
            }
            return measured.curves();
        }
    }

    private List<Convergence> convergence(Workload workload, int ranks) {
        List<String> labels = MeasuredSolver.labels(workload.solvers());
        Decomposition decomposition = workload.decompose(ranks);
        List<Convergence> histories = new ArrayList<>();
        for (Settings settings : workload.solversOn(ranks)) {
            String label = labels.get(histories.size());
            progress.tell("repeating " + label + " for its true residuals");
            StoppingSettings stopping = settings.stopping()
                    .withIterations(Math.min(settings.stopping().iterations(), LONGEST_HISTORY));
            try (SolverBench bench = new SolverBench(workload.problem(), decomposition, settings)) {
                histories.add(new Convergence(label, bench.history(stopping).points()));
            }
        }
        return histories;
    }

    /** On a map S shrinks with the ranks, so the lower multiples are stretched to reach down to the last count's. */
    private static List<Double> around(double productNanos, double shrinking) {
        int last = MULTIPLES.length - 1;
        return IntStream.rangeClosed(0, last)
                .mapToObj(index -> BigDecimal.valueOf(
                                MULTIPLES[index] * productNanos * Math.pow(shrinking, (last - index) / (last - 1.0)))
                        .round(new MathContext(2))
                        .doubleValue())
                .distinct()
                .toList();
    }

    private static <T extends Comparable<T>> List<T> sorted(List<T> values) {
        return values.stream().distinct().sorted().toList();
    }
}
