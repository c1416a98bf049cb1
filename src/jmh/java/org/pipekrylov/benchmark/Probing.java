package org.pipekrylov.benchmark;

import java.util.Collection;
import java.util.Map;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;
import org.pipekrylov.internal.testbed.calibration.Probe;

/** A benchmark of a {@link Probe}'s batches. */
public abstract class Probing extends Defaults {
    private static volatile Map<Probe.Figure, Double> latest = Map.of();

    Probe probe;

    /** Adds the probe's own figures to JMH's results. Auxiliary counters would be summed, and have no unit. */
    public static final class Figures implements InternalProfiler {
        @Override
        public String getDescription() {
            return "what a probe's ranks saw";
        }

        @Override
        public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

        @Override
        public Collection<ScalarResult> afterIteration(
                BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
            return latest.entrySet().stream()
                    .map(figure -> new ScalarResult(
                            figure.getKey().toString(),
                            figure.getValue(),
                            figure.getKey().unit(),
                            AggregationPolicy.AVG))
                    .toList();
        }
    }

    abstract Probe newProbe();

    @Setup
    public void start() {
        probe = newProbe();
    }

    @TearDown(Level.Iteration)
    public void keepFigures() {
        latest = probe.figures();
    }

    @TearDown
    public void stop() {
        probe.close();
    }
}
