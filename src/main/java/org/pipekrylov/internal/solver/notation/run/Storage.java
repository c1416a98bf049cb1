package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.pipekrylov.internal.solver.notation.Liveness;
import org.pipekrylov.internal.solver.notation.Liveness.Live;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.Statement.Assignment;
import org.pipekrylov.internal.solver.notation.Statement.Update;

/**
 * Shares out arrays among a text's vectors, as a compiler does registers. Two vectors can have the same array if
 * neither is assigned while the other is live. An update takes the place of an operand where it can, since writing
 * what was just read costs the least memory traffic.
 */
final class Storage {
    /** For each vector that is stored, those that need another array. */
    private final Map<String, Set<String>> conflicts = new LinkedHashMap<>();

    private final List<List<String>> wishes = new ArrayList<>();
    private final List<Set<String>> arrays = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();

    Storage(Liveness text, List<Stage> stages) {
        for (Stage stage : stages) {
            if (stage instanceof Stage.Sweep sweep) {
                for (int place = 0; place < sweep.updates().size(); place++) {
                    if (sweep.stores(place)) {
                        note(sweep.updates().get(place));
                    }
                }
            } else {
                note(((Stage.Single) stage).live());
            }
        }
        text.inputs().forEach(input -> conflict(input, text.inputs()));
        text.start().forEach(this::note);
        for (Set<String> group : groups()) {
            Set<String> array = arrays.stream()
                    .filter(other -> compatible(group, other))
                    .findFirst()
                    .orElseGet(this::newArray);
            array.addAll(group);
            group.forEach(name -> places.put(name, arrays.indexOf(array)));
        }
    }

    /** {@return for each array, the first vector that it holds} */
    List<String> firstNames() {
        return arrays.stream().map(array -> array.iterator().next()).toList();
    }

    int arrayOf(String vector) {
        return Objects.requireNonNull(places.get(vector), vector);
    }

    private void note(Live live) {
        live.body().forEach(this::note);
        if (live.statement() instanceof Assignment assignment && !(assignment instanceof Statement.Scalar)) {
            conflict(assignment.name(), live.after());
            if (assignment instanceof Update) {
                assignment.reads().forEach(operand -> wishes.add(List.of(assignment.name(), operand)));
            } else {
                conflict(assignment.name(), assignment.reads());
            }
        }
    }

    private void conflict(String name, Collection<String> others) {
        conflicts.computeIfAbsent(name, first -> new HashSet<>()).addAll(others);
    }

    /** Joins each update with the first of its operands that it can. */
    private Collection<Set<String>> groups() {
        Map<String, Set<String>> groups = new LinkedHashMap<>();
        conflicts.keySet().forEach(name -> groups.put(name, new LinkedHashSet<>(List.of(name))));
        for (List<String> wish : wishes) {
            Set<String> result = groups.get(wish.get(0));
            Set<String> operand = groups.get(wish.get(1));
            if (result != null && operand != null && !result.equals(operand) && compatible(result, operand)) {
                operand.addAll(result);
                result.forEach(name -> groups.put(name, operand));
            }
        }
        return new LinkedHashSet<>(groups.values());
    }

    private boolean compatible(Set<String> some, Set<String> others) {
        return allows(some, others) && allows(others, some);
    }

    private boolean allows(Set<String> some, Set<String> others) {
        return some.stream().allMatch(name -> Collections.disjoint(conflicts.getOrDefault(name, Set.of()), others));
    }

    private Set<String> newArray() {
        Set<String> array = new LinkedHashSet<>();
        arrays.add(array);
        return array;
    }
}
