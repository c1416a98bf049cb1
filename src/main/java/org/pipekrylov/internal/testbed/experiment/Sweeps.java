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
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.ProgressListener;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.problem.Problem;

/**
 * Compares setups against reduction latency, rank count, or both. Whatever ends one early, what is finished is kept.
 */
public record Sweeps(Plan plan, ProgressListener progress) {
    /** Multiples of S that show the loss at no latency, the crossover, the peak and the long decline. */
    private static final double[] MULTIPLES = {0, 1 / 16.0, 1 / 4.0, 1 / 2.0, 1, 2, 4, 16};

    /** The residual histories that go with a sweep stop here. */
    private static final int LONGEST_HISTORY = 2000;

    /** Sweeps the given latencies on each rank count, or with none given, some around S. A real network has only its own. */
    public ExperimentResult overLatency(Problem problem, List<Integer> rankCounts, List<Double> latencies) {
        List<Integer> counts = sorted(rankCounts);
        List<Double> chosen = new ArrayList<>(problem.processes().injectsDelays() ? sorted(latencies) : List.of(0.0));
        double shrinking = (double) counts.get(0) / counts.get(counts.size() - 1);
        return run(ranks -> problem, counts, comparison -> {
            if (chosen.isEmpty()) {
                chosen.addAll(around(comparison.productNanos(), shrinking));
            }
            return chosen;
        });
    }

    /** Measures the problem for each rank count, at the machine's own latency. */
    public ExperimentResult overRanks(IntFunction<Problem> problemFor, List<Integer> rankCounts) {
        ExperimentResult study = run(
                problemFor,
                sorted(rankCounts),
                comparison -> List.of(plan.machine().reductionNanos()));
        List<List<Measurement>> points =
                study.series().stream().map(series -> series.points().get(0)).toList();
        return new ExperimentResult(List.of(new Series(Series.Axis.RANKS, points)), study.leftOver(), study.stop());
    }

    /** {@return how each setup converges on some ranks, which no latency changes} */
    public List<Series.Convergence> convergence(Problem problem, int ranks) {
        StoppingSettings goal = plan.goal().withIterations(Math.min(plan.goal().iterations(), LONGEST_HISTORY));
        List<String> labels = MeasuredSolver.labels(plan.setups());
        Decomposition decomposition = decompose(problem, ranks);
        List<Series.Convergence> histories = new ArrayList<>();
        for (Settings setup : plan.setups()) {
            String label = labels.get(histories.size());
            progress.tell("repeating " + label + " for its true residuals");
            try (SolverBench bench = new SolverBench(
                    problem, decomposition, setup.withRankCount(ranks).with(goal))) {
                histories.add(new Series.Convergence(label, bench.history(goal)));
            }
        }
        return histories;
    }

    /** Throws if nothing at all was finished. */
    private ExperimentResult run(
            IntFunction<Problem> problemFor, List<Integer> counts, Function<Comparison, List<Double>> latencies) {
        List<Series> series = new ArrayList<>();
        List<List<Measurement>> points = new ArrayList<>();
        try {
            for (int ranks : counts) {
                ProgressListener step = counts.size() == 1
                        ? progress
                        : progress.within(ranks + " ranks (" + (series.size() + 1) + " of " + counts.size() + ")");
                compare(problemFor.apply(ranks), ranks, latencies, step, points);
                series.add(new Series(Series.Axis.LATENCY, List.copyOf(points)));
                points.clear();
            }
            return new ExperimentResult(series, List.of(), null);
        } catch (CancellationException | IllegalArgumentException | OutOfMemoryError stop) {
            if (!series.isEmpty()) {
                return new ExperimentResult(series, points, stop);
            } else if (!points.isEmpty()) {
                return new ExperimentResult(List.of(new Series(Series.Axis.LATENCY, points)), List.of(), stop);
            }
            throw stop;
        }
    }

    /** Adds a point for each latency. If it throws, those may still have come, with fewer setups or fewer rounds. */
    private void compare(
            Problem problem,
            int ranks,
            Function<Comparison, List<Double>> latencies,
            ProgressListener step,
            List<List<Measurement>> points) {
        List<Settings> setups =
                plan.setups().stream().map(setup -> setup.withRankCount(ranks)).toList();
        List<String> labels = MeasuredSolver.labels(setups);
        setups.forEach(setup -> SystemChecks.checkMatrix(problem.matrix(), setup));
        step.tell("sharing out the rows");
        Decomposition decomposition = decompose(problem, ranks);
        try (Comparison comparison = plan.machine().simulated()
                ? new VirtualComparison(plan, problem, decomposition, setups, step)
                : new WallComparison(plan, problem, decomposition, step)) {
            for (int index = 0; index < setups.size(); index++) {
                int next = index;
                try {
                    problem.processes().together(() -> {
                        comparison.enter(setups.get(next), labels.get(next));
                        return next;
                    });
                } catch (CancellationException | IllegalArgumentException | OutOfMemoryError stop) {
                    if (index > 0) {
                        points.addAll(comparison.measure(latencies.apply(comparison)));
                    }
                    throw stop;
                }
            }
            points.addAll(comparison.measure(latencies.apply(comparison)));
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("interrupted");
            }
        }
    }

    private Decomposition decompose(Problem problem, int ranks) {
        return new Decomposition(
                problem.matrix(), ranks, plan.setups().get(0).ranks().partitioning());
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
