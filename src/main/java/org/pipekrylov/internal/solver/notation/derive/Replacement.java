package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.derive.LoopOrder.Place;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/** A form's residual replacement: each vector that is live there is recomputed from a shorter word that is live too. */
final class Replacement {
    /** The variables of the live vectors, shorter words first. */
    private final Map<Ref, String> live = new LinkedHashMap<>();

    Replacement(Form form, LoopOrder order, Variables variables) {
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

    /** {@return its assignments} */
    List<String> assignments(@Nullable String residual) {
        List<String> assignments = new ArrayList<>();
        if (residual != null) {
            assignments.add(new Statement.Residual(residual).toString());
        }
        live.forEach((vector, name) -> {
            for (Ref source = vector; !source.word().isEmpty(); ) {
                source = source.inner();
                String operand = live.get(source);
                if (operand != null) {
                    assignments.add(name + " = " + Ref.applied(vector.wordOn(source), operand));
                    return;
                }
            }
        });
        return assignments;
    }
}
