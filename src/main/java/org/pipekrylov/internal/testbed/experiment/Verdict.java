package org.pipekrylov.internal.testbed.experiment;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/**
 * Who finishes first at one point.
 *
 * @param winners the fastest, and then those that it does not clearly beat. Empty if none converged, or times are void
 * @param runnerUp the next after the fastest, if any other converged
 * @param margin how many times as long that one takes
 */
public record Verdict(List<Measurement> winners, Optional<Measurement> runnerUp, OptionalDouble margin) {
    public static Verdict of(List<Measurement> point) {
        List<Measurement> ranked = point.stream()
                .filter(run -> run.score().isPresent())
                .sorted(Comparator.comparingDouble(
                        run -> run.score().orElseThrow().nanos()))
                .toList();
        if (ranked.size() < 2) {
            return new Verdict(ranked, Optional.empty(), OptionalDouble.empty());
        }
        Estimate best = ranked.get(0).score().orElseThrow();
        return new Verdict(
                ranked.stream()
                        .filter(run -> !best.beats(run.score().orElseThrow()))
                        .toList(),
                Optional.of(ranked.get(1)),
                OptionalDouble.of(ranked.get(1).score().orElseThrow().nanos() / best.nanos()));
    }

    public boolean tie() {
        return winners.size() > 1;
    }

    public List<String> labels() {
        return winners.stream().map(Measurement::label).toList();
    }
}
