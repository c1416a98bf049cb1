package org.pipekrylov.internal.testbed.experiment;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.pipekrylov.internal.solver.settings.MethodSettings;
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
    private static final double MOST_LUCK = 1.5;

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

    /**
     * {@return how many times as many iterations the runner-up takes as the fastest, or 1 if there is nothing to tell}
     */
    public double iterationFactor() {
        return runnerUp.filter(next ->
                        next.solve() != null && winners.get(0).solveResult().iterations() > 0)
                .map(next -> (double) next.solveResult().iterations()
                        / winners.get(0).solveResult().iterations())
                .orElse(1.0);
    }

    /**
     * {@return whether chance in rounding explains the iterations of the fastest and the runner-up} A large gap, a
     * restart, or a basis that is built ahead points to an unstable method instead.
     */
    public boolean differByRounding() {
        return runnerUp.isPresent()
                && haveSameIterates(winners.get(0), runnerUp.get())
                && Math.max(iterationFactor(), 1 / iterationFactor()) <= MOST_LUCK
                && Stream.of(winners.get(0), runnerUp.get())
                        .allMatch(run -> run.solveResult().restarts() == 0
                                && run.settings().method().block() == 1);
    }

    /** {@return whether the fastest leads only since rounding has spared it some iterations} */
    public boolean lucky() {
        return !tie() && differByRounding() && margin.orElseThrow() <= iterationFactor();
    }

    public static boolean haveSameIterates(Measurement one, Measurement other) {
        MethodSettings method = one.settings().method();
        MethodSettings otherMethod = other.settings().method();
        return method.family().equals(otherMethod.family())
                && !method.restarts()
                && method.parameters()
                        .toString()
                        .equals(otherMethod.parameters().toString())
                && one.solver().preconditioner() == other.solver().preconditioner()
                && one.settings().preconditioner().equals(other.settings().preconditioner());
    }

    public boolean tie() {
        return winners.size() > 1;
    }

    public List<String> labels() {
        return winners.stream().map(Measurement::label).toList();
    }
}
