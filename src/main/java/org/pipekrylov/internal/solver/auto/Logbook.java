package org.pipekrylov.internal.solver.auto;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pipekrylov.internal.solver.checked.StopReason;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.value.Preconditioner;

/** What has become of the candidates that a search has left behind, in a sentence for each. */
final class Logbook {
    private record Entry(StopReason ending, int iterations) {}

    private final Set<String> refusals = new LinkedHashSet<>();
    private final Map<String, Entry> turns = new LinkedHashMap<>();

    /** Takes an error, whose advice after a semicolon is not for whoever has asked for {@code auto}. */
    void refused(String error) {
        refusals.add(error.split(";", -1)[0] + ".");
    }

    void ended(Preconditioner preconditioner, MethodSettings method, StopReason ending, int iterations) {
        turns.merge(
                method + " with " + preconditioner,
                new Entry(ending, iterations),
                (earlier, latest) -> new Entry(latest.ending, earlier.iterations + latest.iterations));
    }

    @Override
    public String toString() {
        List<String> sentences = new ArrayList<>(refusals);
        turns.forEach((pair, entry) -> sentences.add("After " + entry.iterations
                + (entry.iterations == 1 ? " iteration, " : " iterations, ") + pair + " " + verb(entry.ending) + "."));
        return String.join(" ", sentences);
    }

    private static String verb(StopReason ending) {
        return switch (ending) {
            case LIMIT -> "was put aside";
            case BREAKDOWN -> "broke down";
            case INDEFINITE -> "stopped, since the matrix or that preconditioner is not definite";
            case DIVERGED -> "diverged";
            default -> "stalled";
        };
    }
}
