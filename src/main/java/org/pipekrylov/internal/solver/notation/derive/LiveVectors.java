package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.derive.LoopOrder.Place;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/** The vectors that are live where a form replaces. Each is recomputed there from a shorter word that is live too. */
final class LiveVectors {
    /** The variables of the live vectors, shorter words first. */
    private final Map<Ref, String> live = new LinkedHashMap<>();

    private final Set<Ref> products = new HashSet<>();

    LiveVectors(Form form, LoopOrder order, Variables variables) {
        int index = 0;
        while (order.events.get(index).action() != LoopOrder.Action.REPLACE) {
            index++;
        }
        List<Use> found = new ArrayList<>();
        for (Operation reader : form.operations) {
            for (Use use : reader.uses) {
                if (use.operation().isRecomputedVector()) {
                    // The next run of the reader, and the last run of its operand.
                    Place reading = order.readingOf(reader);
                    Place result = order.resultOf(use.operation());
                    int first = reading.iteration() + use.at() + (reading.index() < index ? 1 : 0);
                    for (int at = first; at <= result.iteration() - (result.index() < index ? 0 : 1); at++) {
                        found.add(new Use(use.operation(), at));
                    }
                }
            }
        }
        found.sort(
                Comparator.<Use>comparingInt(use -> use.operation().ref().word().length())
                        .thenComparingInt(use -> use.operation().ref().node()));
        for (Use use : found) {
            if (use.operation().kind == Operation.Kind.PRODUCT) {
                products.add(use.operation().ref().in(use.at()));
            }
            live.put(use.operation().ref().in(use.at()), variables.holding(use.operation(), use.at(), index));
        }
    }

    /** {@return the variables that hold the results of a recurrence itself} */
    List<String> variablesOf(int node) {
        return live.entrySet().stream()
                .filter(each ->
                        each.getKey().node() == node && each.getKey().word().isEmpty())
                .map(Map.Entry::getValue)
                .toList();
    }

    /** {@return the assignments of a replacement} A product is repeated only if its operand changes. */
    List<String> replacement(@Nullable String residual) {
        List<String> assignments = new ArrayList<>();
        Set<String> changed = new HashSet<>();
        if (residual != null) {
            changed.add(residual);
            assignments.add(new Statement.Residual(residual).toString());
        }
        live.forEach((vector, name) -> {
            for (Ref source = vector; !source.word().isEmpty(); ) {
                source = source.inner();
                String operand = live.get(source);
                if (operand != null) {
                    if (changed.contains(operand) || !products.contains(vector) || !source.equals(vector.inner())) {
                        assignments.add(name + " = " + Ref.applied(vector.wordOn(source), operand));
                        changed.add(name);
                    }
                    return;
                }
            }
        });
        return assignments;
    }
}
