package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.notation.Costs;
import org.pipekrylov.internal.solver.notation.Operator;

/**
 * Finds every {@link Choice} with no more products than the classical method. It starts from x and the operands of the
 * dot products. Each vector is made by a product or by its twin, and either needs further vectors.
 */
final class ChoiceSearch {
    /** Which products go together. Choosing pairs leaves far fewer choices, and nearly always the best among them. */
    enum Pairing {
        PRECONDITIONER_FIRST,
        MATRIX_FIRST,
        NONE
    }

    private final Recurrences method;
    private final Budget budget;
    private final int[] allowance = new int[Operator.values().length];
    private final List<Ref> needed = new ArrayList<>();
    private final Set<Ref> isNeeded = new HashSet<>();
    private final Map<Ref, List<Ref>> twins = new HashMap<>();

    /** Whether a vector is a product. The first of a pair decides for both. */
    private final Map<Ref, Boolean> decisions = new HashMap<>();

    private final List<Choice> found = new ArrayList<>();
    private Pairing pairing = Pairing.NONE;
    private int longestWord;
    private int mostVectors;

    ChoiceSearch(Recurrences method, Costs classical, Budget budget) {
        this.method = method;
        this.budget = budget;
        for (Operator operator : Operator.values()) {
            allowance[operator.ordinal()] = classical.of(operator);
        }
        need(method.solution);
        needOperandsOfDots(method.solution.node(), new HashSet<>());
        needOperandsOfDots(method.norm, new HashSet<>());
    }

    /** {@return those whose longest word has just so many letters, with the fewest vectors first} */
    List<Choice> find(Pairing kind, int letters, int vectors) {
        pairing = kind;
        longestWord = letters;
        mostVectors = vectors;
        found.clear();
        decide(0);
        found.sort(Comparator.comparingInt(choice -> choice.vectors().size()));
        return List.copyOf(found);
    }

    private void needOperandsOfDots(int first, Set<Integer> seen) {
        List<Integer> open = new ArrayList<>(List.of(first));
        while (!open.isEmpty()) {
            Ref value = new Ref(open.remove(open.size() - 1), "", 0);
            if (!method.isConstant(value) && seen.add(value.node())) {
                method.node(value).operands().values().stream()
                        .map(Ref::node)
                        .sorted()
                        .forEach(open::add);
                if (method.node(value).kind() == Recurrences.Kind.DOT) {
                    method.vectorTerms(value).forEach(this::need);
                }
            }
        }
    }

    private void decide(int place) {
        if (!budget.spend(1) || needed.size() > mostVectors) {
            return;
        } else if (place == needed.size()) {
            record();
            return;
        }
        Ref vector = needed.get(place);
        if (vector.word().length() > longestWord) {
            return;
        } else if (vector.word().isEmpty()) {
            proceed(place, false);
            return;
        }
        Ref first = decider(vector);
        Boolean decided = decisions.get(first);
        if (decided != null) {
            proceed(place, decided);
            return;
        }
        Operator partner = partnerAfter(first.outermost());
        if (charge(first.outermost(), partner, 1)) {
            decisions.put(first, true);
            proceed(place, true);
        }
        charge(first.outermost(), partner, -1);
        decisions.put(first, false);
        proceed(place, false);
        decisions.remove(first);
    }

    private void proceed(int place, boolean product) {
        Ref vector = needed.get(place);
        int before = needed.size();
        if (product) {
            need(vector.inner());
        } else {
            twins.computeIfAbsent(vector, method::vectorTerms).forEach(this::need);
        }
        Operator partner = product ? partnerAfter(vector.outermost()) : null;
        if (partner != null) {
            need(vector.under(Ref.letter(partner)));
        }
        decide(place + 1);
        while (needed.size() > before) {
            isNeeded.remove(needed.remove(needed.size() - 1));
        }
    }

    private Ref decider(Ref vector) {
        boolean second =
                vector.word().length() > 1 && partnerAfter(vector.inner().outermost()) == vector.outermost();
        return second ? vector.inner() : vector;
    }

    /** Returns the second of the pair that an operator starts, if it starts one. */
    private @Nullable Operator partnerAfter(Operator first) {
        if (pairing == Pairing.NONE || first.preconditions() != (pairing == Pairing.PRECONDITIONER_FIRST)) {
            return null;
        }
        return switch (first) {
            case MATRIX -> Operator.PRECONDITIONER;
            case PRECONDITIONER -> Operator.MATRIX;
            case TRANSPOSED_MATRIX -> Operator.TRANSPOSED_PRECONDITIONER;
            case TRANSPOSED_PRECONDITIONER -> Operator.TRANSPOSED_MATRIX;
        };
    }

    /** Returns whether the allowance covers what has been charged. */
    private boolean charge(Operator operator, @Nullable Operator partner, int count) {
        allowance[operator.ordinal()] -= count;
        if (partner != null) {
            allowance[partner.ordinal()] -= count;
        }
        return allowance[operator.ordinal()] >= 0 && (partner == null || allowance[partner.ordinal()] >= 0);
    }

    /** Words on a constant cost nothing, since the start computes them. */
    private void need(Ref vector) {
        if (!method.isConstant(vector) && isNeeded.add(vector.in(0))) {
            needed.add(vector.in(0));
        }
    }

    private void record() {
        if (needed.stream().anyMatch(vector -> vector.word().length() == longestWord) && budget.spend(needed.size())) {
            List<Ref> products = needed.stream()
                    .filter(vector -> !vector.word().isEmpty() && decisions.getOrDefault(decider(vector), false))
                    .sorted(Comparator.comparingInt(vector -> vector.word().length()))
                    .toList();
            found.add(new Choice(new HashSet<>(needed), products));
        }
    }
}
