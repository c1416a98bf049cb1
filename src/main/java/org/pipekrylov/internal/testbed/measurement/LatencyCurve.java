package org.pipekrylov.internal.testbed.measurement;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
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

    /**
     * {@return the curve through some measurements of one solver, of which one has no latency} Between them it bends as
     * the {@link CostModel} does, since a straight line would cut off the corner at which hiding ends.
     */
    public static LatencyCurve through(List<Measurement> runs) {
        List<Measurement> sorted = runs.stream()
                .sorted(Comparator.comparingDouble(run -> run.machine().reductionNanos()))
                .toList();
        Measurement plain = sorted.get(0);
        double[] latencies = sorted.stream()
                .mapToDouble(run -> run.machine().reductionNanos())
                .toArray();
        DoubleUnaryOperator model =
                latency -> new CostModel(plain.settings(), plain.machine(), plain.pureNanos() + latency)
                        .iterationNanos(plain.baseline());
        Function<ToDoubleFunction<Measurement>, DoubleUnaryOperator> through =
                time -> latency -> model.applyAsDouble(latency)
                        * interpolated(
                                latencies,
                                latency,
                                point -> time.applyAsDouble(sorted.get(point)) / model.applyAsDouble(latencies[point]));
        BiFunction<Integer, Integer, DoubleUnaryOperator> off = (plainSign, delayedSign) -> through.apply(run -> {
            Estimate time = run.score().orElseThrow();
            return time.nanos()
                    + (run.machine().reductionNanos() > 0 ? delayedSign : plainSign)
                            * Math.min(time.uncertaintyNanos(), time.nanos() / 2);
        });
        DoubleUnaryOperator measured = off.apply(0, 0);
        // Far from the next point, the curve would follow an error of the first, and a tolerance would not feel it.
        DoubleUnaryOperator plainAlone = latency -> (latency == 0 ? off.apply(1, 0) : measured).applyAsDouble(latency);
        // All these errors move a tolerance up the slope. The other way, noise on the flat part would pass for its end.
        return new LatencyCurve(
                measured,
                measured,
                List.of(),
                List.of(off.apply(1, 0), off.apply(0, -1), plainAlone),
                runs.stream().allMatch(run -> run.score().isPresent()) ? latencies[latencies.length - 1] : 0);
    }

    private static double interpolated(double[] places, double place, IntToDoubleFunction value) {
        int next = Arrays.binarySearch(places, Math.min(place, places[places.length - 1]));
        if (next >= 0) {
            return value.applyAsDouble(next);
        }
        next = ~next;
        double part = (place - places[next - 1]) / (places[next] - places[next - 1]);
        return (1 - part) * value.applyAsDouble(next - 1) + part * value.applyAsDouble(next);
    }
}
