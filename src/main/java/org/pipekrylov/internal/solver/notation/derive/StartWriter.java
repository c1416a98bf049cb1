package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Program;

/** Writes a {@link Start} as assignments, with names for its values and as few reductions as can be. */
final class StartWriter {
    private final Start start;
    private final StartValues values;
    private final Naming naming;
    private final Set<String> parameters;
    private final Map<String, Expression> targets;

    StartWriter(Start start, Naming naming, Set<String> parameters) {
        this.start = start;
        this.values = start.values;
        this.naming = naming;
        this.parameters = parameters;
        this.targets = new LinkedHashMap<>(start.targets);
    }

    /**
     * {@return the assignments, in groups that are all dot products or have none}
     *
     * @param carried the variables that the loop reads before it assigns them
     * @param scalars those of them that are scalars, which need a value even where it does not matter
     */
    Collection<List<String>> assignments(Set<String> carried, Set<String> scalars) {
        scalars.forEach(name -> targets.putIfAbsent(name, Expression.ZERO));
        for (String input : List.of(Program.RESIDUAL, Program.SHADOW)) {
            targets.computeIfPresent(input, (name, value) -> isOtherInput(name, value) ? values.copyOf(value) : value);
        }
        SortedSet<Integer> needed = needed();
        Map<String, String> names = names(needed, carried);
        SortedMap<Integer, List<String>> rounds = new TreeMap<>();
        roundsOf(needed).forEach((place, round) -> {
            Expression value = values.definitions.get(place).value();
            rounds.computeIfAbsent(round, first -> new ArrayList<>())
                    .add(names.get("#" + place) + " = " + value.rename(name -> names.getOrDefault(name, name)));
        });
        List<String> assignments = rounds.computeIfAbsent(Integer.MAX_VALUE, last -> new ArrayList<>());
        List<String> copies = new ArrayList<>(targets.keySet());
        copies.sort(Comparator.comparing(StartWriter::isInput));
        for (String target : copies) {
            Expression value =
                    targets.getOrDefault(target, Expression.ZERO).rename(name -> names.getOrDefault(name, name));
            boolean zeroVector = value.isZero() && start.vectors.contains(target);
            if (zeroVector && (isInput(target) || start.declared.contains(target) || !carried.contains(target))) {
                // The product tells that it is a vector.
                assignments.add(target + " = 0 * " + Program.RESIDUAL);
            } else if (!zeroVector && !value.equals(Expression.name(target))) {
                assignments.add(target + " = " + value);
            }
        }
        return rounds.values();
    }

    private SortedSet<Integer> needed() {
        SortedSet<Integer> needed = new TreeSet<>();
        Deque<Expression> open = new ArrayDeque<>(targets.values());
        while (!open.isEmpty()) {
            for (int place : definitionsIn(open.remove())) {
                if (needed.add(place)) {
                    open.add(values.definitions.get(place).value());
                }
            }
        }
        return needed;
    }

    /** A definition is called as the variable that it sets, or else as it wishes if the loop does not mind. */
    private Map<String, String> names(Set<Integer> needed, Set<String> carried) {
        Map<String, String> names = new HashMap<>();
        Set<String> taken = new HashSet<>(carried);
        taken.addAll(targets.keySet());
        taken.addAll(parameters);
        targets.forEach((target, value) -> {
            if (!isInput(target) && value.text().startsWith("#")) {
                names.putIfAbsent(value.text(), target);
            }
        });
        for (int place : needed) {
            String wish = values.definitions.get(place).wish();
            boolean usable = naming.isGiven(wish) && !isInput(wish) && !wish.equals(Program.SOLUTION);
            names.computeIfAbsent(
                    "#" + place, each -> usable && taken.add(wish) ? wish : naming.names.fresh(wish + "Start"));
        }
        return names;
    }

    /** Returns the earliest round of each definition. The dot products of one round share a reduction. */
    private Map<Integer, Integer> roundsOf(SortedSet<Integer> needed) {
        Map<Integer, Integer> rounds = new TreeMap<>();
        for (int place : needed) {
            Expression value = values.definitions.get(place).value();
            int round = 0;
            for (int operand : definitionsIn(value)) {
                // Dot products have the odd rounds, and all else the even ones.
                round = Math.max(round, (rounds.getOrDefault(operand, 0) + 1) / 2 * 2);
            }
            rounds.put(place, round + (value.calls("dot") ? 1 : 0));
        }
        return rounds;
    }

    private static List<Integer> definitionsIn(Expression value) {
        return value.names().stream()
                .filter(name -> name.startsWith("#"))
                .map(name -> Integer.parseInt(name.substring(1)))
                .toList();
    }

    private static boolean isInput(String name) {
        return name.equals(Program.RESIDUAL) || name.equals(Program.SHADOW);
    }

    private static boolean isOtherInput(String target, Expression value) {
        return isInput(value.text()) && !value.text().equals(target);
    }
}
