package org.pipekrylov.internal.testbed.measurement;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/**
 * The time that a verdict rests on, as a function of the latency that is added to each reduction.
 *
 * @param rough one of about that shape that is quick to evaluate, from which the variants differ
 * @param shared that one under each doubt, which the curves of one machine have in the same order
 * @param own that one under each error that is independent of other curves'
 * @param reach the longest latency of which it can tell
 */
public record LatencyCurve(
        DoubleUnaryOperator exact,
        DoubleUnaryOperator rough,
        List<DoubleUnaryOperator> shared,
        List<DoubleUnaryOperator> own,
        double reach) {

    /** {@return the curve that some measurements of one solver give, of which one has no latency} */
    public static LatencyCurve through(List<Measurement> runs) {
        List<Measurement> sorted = runs.stream()
                .sorted(Comparator.comparingDouble(LatencyCurve::latency))
                .toList();
        Measurement plain = sorted.get(0);
        DoubleUnaryOperator measured = latency -> nanos(sorted, latency, (run, time) -> time.nanos());
        // Both errors move a tolerance up the slope. The other way, noise on the flat part would pass for its end.
        DoubleUnaryOperator slowerWithout = latency -> measured.applyAsDouble(latency)
                + (latency == 0 ? plain.score().orElseThrow().uncertaintyNanos() : 0);
        DoubleUnaryOperator faster =
                latency -> nanos(sorted, latency, (run, time) -> time.nanos() * Math.max(0.5, 1 - time.uncertainty()));
        DoubleUnaryOperator fasterWith = latency -> (latency == 0 ? measured : faster).applyAsDouble(latency);
        boolean timed = runs.stream().allMatch(run -> run.score().isPresent());
        return new LatencyCurve(
                measured,
                measured,
                List.of(),
                List.of(slowerWithout, fasterWith),
                timed ? latency(sorted.get(sorted.size() - 1)) : 0);
    }

    /**
     * A solve is its iterations, and a rest that is linear in latency. One line is fitted to all the rests, since a
     * single solve is far less steady than a median iteration.
     */
    private static double nanos(
            List<Measurement> runs, double latency, ToDoubleBiFunction<Measurement, Estimate> taken) {
        double iteration = iterationNanos(runs, latency, run -> taken.applyAsDouble(run, run.iteration()));
        if (runs.get(0).solve() == null) {
            return iteration;
        }
        int count = runs.get(0).solveResult().iterations();
        ToDoubleFunction<Measurement> rest = run ->
                taken.applyAsDouble(run, run.wholeSolve().time()) - count * taken.applyAsDouble(run, run.iteration());
        double middle = mean(runs, LatencyCurve::latency);
        double slope = mean(runs, run -> (latency(run) - middle) * rest.applyAsDouble(run))
                / mean(runs, run -> Math.pow(latency(run) - middle, 2));
        return count * iteration + mean(runs, rest) + slope * (latency - middle);
    }

    /** Between two runs it bends as the {@link CostModel} does. A straight line would cut off the corner at G = S. */
    private static double iterationNanos(List<Measurement> runs, double latency, ToDoubleFunction<Measurement> time) {
        Measurement plain = runs.get(0);
        DoubleUnaryOperator model = added -> new CostModel(plain.settings(), plain.machine(), plain.pureNanos() + added)
                .iterationNanos(plain.baseline());
        ToDoubleFunction<Measurement> ratio = run -> time.applyAsDouble(run) / model.applyAsDouble(latency(run));
        int next = 1;
        while (next < runs.size() - 1 && latency(runs.get(next)) < latency) {
            next++;
        }
        Measurement before = runs.get(next - 1);
        double part = (latency - latency(before)) / (latency(runs.get(next)) - latency(before));
        return model.applyAsDouble(latency)
                * ((1 - part) * ratio.applyAsDouble(before) + part * ratio.applyAsDouble(runs.get(next)));
    }

    /** Weighs each run by how sure its solve is. */
    private static double mean(List<Measurement> runs, ToDoubleFunction<Measurement> value) {
        ToDoubleFunction<Measurement> weight =
                run -> Math.pow(run.wholeSolve().time().uncertaintyNanos(), -2);
        return runs.stream()
                        .mapToDouble(run -> weight.applyAsDouble(run) * value.applyAsDouble(run))
                        .sum()
                / runs.stream().mapToDouble(weight).sum();
    }

    private static double latency(Measurement run) {
        return run.machine().reductionNanos();
    }
}
