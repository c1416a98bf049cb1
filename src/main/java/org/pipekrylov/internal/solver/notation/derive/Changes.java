package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.pipekrylov.internal.solver.notation.derive.Operation.Kind;

/**
 * How a derived method differs from the classical one. Each entry says what a name stands for, such as {@code w =
 * A(M(r))}.
 *
 * @param recurred the vectors that were products, and now have recurrences
 * @param newRecurrences the new vectors that have those
 * @param newProducts the new vectors that are products
 * @param expanded the classical dot products that now follow from others
 */
public record Changes(
        List<String> recurred, List<String> newRecurrences, List<String> newProducts, List<String> expanded) {
    static Changes of(Recurrences method, Form form, Naming naming) {
        Changes changes = new Changes(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        List<Operation> vectors = new ArrayList<>(form.operations);
        vectors.removeIf(each -> !each.isRecomputedVector() || each.ref().word().isEmpty());
        vectors.sort(Comparator.<Operation>comparingInt(each -> each.ref().node())
                .thenComparingInt(each -> each.ref().word().length()));
        for (Operation vector : vectors) {
            String definition = naming.of(vector) + " = " + naming.definitionOf(vector.ref());
            if (!method.productNames.containsKey(vector.ref())) {
                (vector.kind == Kind.PRODUCT ? changes.newProducts : changes.newRecurrences).add(definition);
            } else if (vector.kind == Kind.UPDATE) {
                changes.recurred.add(definition);
            }
        }
        for (Operation dot : form.of(Kind.EXPANSION)) {
            if (dot.classical != null) {
                changes.expanded.add("dot(" + String.join(", ", naming.vectorsOf(dot)) + ")");
            }
        }
        return changes;
    }
}
