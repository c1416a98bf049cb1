package org.pipekrylov.internal.testbed.node;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A run of the study, as far as it has got.
 *
 * @param note the user's words on it, or none
 * @param rounds how many forks of each point were planned
 * @param failures why a point could not be measured, by its label
 */
public record Study(
        String started,
        String command,
        String note,
        NodeDescription node,
        int rounds,
        List<Point> plan,
        List<Fork> forks,
        Map<String, String> failures) {
    /** {@return this study with other results} */
    public Study with(List<Fork> otherForks, Map<String, String> otherFailures) {
        return new Study(
                started,
                command,
                note,
                node,
                rounds,
                plan,
                List.copyOf(otherForks),
                new LinkedHashMap<>(otherFailures));
    }

    public List<Fork> forksOf(Point point) {
        return forks.stream().filter(fork -> fork.point().equals(point)).toList();
    }

    /** {@return the points that have a result, in the plan's order} */
    public List<Point> measured() {
        return plan.stream().filter(point -> !forksOf(point).isEmpty()).toList();
    }

    /** {@return whether every point has had all its forks, or has failed} */
    public boolean finished() {
        return plan.stream()
                .allMatch(point ->
                        failures.containsKey(point.label()) || forksOf(point).size() >= rounds);
    }
}
