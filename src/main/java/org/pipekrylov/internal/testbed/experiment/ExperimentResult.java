package org.pipekrylov.internal.testbed.experiment;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/**
 * What an experiment found.
 *
 * @param series one, or for a map one over latency for each rank count
 * @param leftOver runs at a rank count that was not finished
 * @param stop why it ended early, if it did: a {@link CancellationException} for an interrupt
 * @param convergence how each solver converges on the fewest ranks, which takes a further solve
 */
public record ExperimentResult(
        List<Series> series,
        List<List<Measurement>> leftOver,
        @Nullable Throwable stop,
        Supplier<List<Convergence>> convergence) {
    /** {@return every point, finished or not} */
    public List<List<Measurement>> points() {
        return Stream.concat(series.stream().flatMap(each -> each.points().stream()), leftOver.stream())
                .toList();
    }

    /** {@return the finished series under each condition, by its label} That of a lone one is empty. */
    public Map<String, List<Series>> byCondition() {
        Map<String, List<Series>> parts = new LinkedHashMap<>();
        for (Measurement run : series.get(0).points().get(0)) {
            parts.computeIfAbsent(run.solver().condition(), condition -> series.stream()
                    .map(each -> each.under(condition))
                    .toList());
        }
        return parts;
    }

    /** {@return from which rank count each pipelined solver pays} A map tells that for its shortest latency. */
    public List<BreakEven> breakEvens() {
        return BreakEven.of(
                series.get(0).axis() == Series.Axis.RANKS
                        ? series.get(0).points()
                        : series.stream().map(each -> each.points().get(0)).toList());
    }

    public List<Measurement> all() {
        return points().stream().flatMap(List::stream).toList();
    }
}
