package org.pipekrylov.internal.experiment;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.method.Goal;

/**
 * Compares methods against reduction latency or against rank count.
 *
 * @param setups one for each method
 * @param iterations for each method at each point, or 0 to choose
 */
public record Sweeps(
        Problem problem, List<Setup> setups, Goal goal, Machine machine, int iterations, Consumer<String> progress) {
    /** Multiples of S that show the loss at no latency, the crossover, the peak and the long decline. */
    private static final double[] MULTIPLES = {0, 1 / 16.0, 1 / 4.0, 1 / 2.0, 1, 2, 4, 16};

    /** The residual histories that go with a sweep stop here. */
    private static final int LONGEST_HISTORY = 2000;

    /** Sweeps the given latencies in ascending order, or with none given, some around S. */
    public Series overLatency(List<Double> latencies) {
        try (Comparison comparison = new Comparison(problem, setups, goal, machine, progress)) {
            List<Double> points = latencies.isEmpty() ? around(comparison.productNanos()) : latencies;
            return new Series(
                    problem,
                    Series.Axis.LATENCY,
                    comparison.measure(points.stream().distinct().sorted().toList(), iterations));
        }
    }

    public Series overRanks(List<Integer> rankCounts) {
        List<List<Measurement>> points = new ArrayList<>();
        for (int ranks : rankCounts.stream().distinct().sorted().toList()) {
            List<Setup> resized =
                    setups.stream().map(setup -> setup.withRanks(ranks)).toList();
            Consumer<String> step = text -> progress.accept(ranks + " ranks: " + text);
            try (Comparison comparison = new Comparison(problem, resized, goal, machine, step)) {
                points.addAll(comparison.measure(List.of(machine.network().reductionNanos()), iterations));
            }
        }
        return new Series(problem, Series.Axis.RANKS, points);
    }

    /** {@return how each method converges, which no latency changes} */
    public List<Series.Convergence> convergence() {
        Goal bounded = Goal.solve(goal.tolerance(), LONGEST_HISTORY, goal.replacement());
        List<Series.Convergence> histories = new ArrayList<>();
        for (Setup setup : setups) {
            progress.accept("solving with " + setup.method());
            try (Bench bench = new Bench(problem, setup, bounded)) {
                histories.add(new Series.Convergence(setup.method().toString(), bench.history(bounded)));
            }
        }
        return histories;
    }

    private static List<Double> around(double productNanos) {
        return DoubleStream.of(MULTIPLES)
                .mapToObj(multiple -> BigDecimal.valueOf(multiple * productNanos)
                        .round(new MathContext(2))
                        .doubleValue())
                .toList();
    }
}
