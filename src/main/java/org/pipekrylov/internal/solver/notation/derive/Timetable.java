package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.pipekrylov.internal.solver.notation.Operator;

/**
 * The window before which each vector of a {@link Choice} is updated, or in which it is multiplied. All twins of one
 * recurrence run together, and recurrences keep the text's order. So between two windows the vectors are those of one
 * moment of the classical method, and a replacement there can recompute each from its definition.
 */
final class Timetable {
    static final int NEVER = Integer.MAX_VALUE;

    /** That the twins of a node read a product, of their own iteration or of the last. */
    private record Reader(int product, int node, int at) {}

    final Windows windows;

    private final Recurrences method;
    private final Choice choice;
    private final Budget budget;
    private final int longestWord;
    private final int[] nodes;
    private final int[] nodeTimes;
    private final int[] productTimes;
    private final List<Reader> readers = new ArrayList<>();

    private Timetable(Recurrences method, Choice choice, Windows windows, Budget budget) {
        this.method = method;
        this.choice = choice;
        this.windows = windows;
        this.budget = budget;
        nodes = choice.vectors().stream()
                .mapToInt(Ref::node)
                .distinct()
                .sorted()
                .toArray();
        longestWord = choice.vectors().stream()
                .mapToInt(vector -> vector.word().length())
                .max()
                .orElse(0);
        nodeTimes = new int[method.nodes.size()];
        productTimes = new int[choice.products().size()];
        for (Ref vector : choice.vectors()) {
            for (Ref term : isProduct(vector) ? List.<Ref>of() : method.vectorTerms(vector)) {
                if (isProduct(term)) {
                    readers.add(new Reader(choice.products().indexOf(term.in(0)), vector.node(), term.at()));
                }
            }
        }
        budget.spend(choice.vectors().size());
    }

    /** Shows each timetable that gives the products time enough. It is valid only during that call. */
    static void forEach(Recurrences method, Choice choice, Windows windows, Budget budget, Consumer<Timetable> action) {
        new Timetable(method, choice, windows, budget).placeNode(0, action);
    }

    boolean isProduct(Ref vector) {
        return choice.products().contains(vector.in(0));
    }

    /** {@return whether a vector may follow from those of the choice} A twin has no shorter word than it. */
    boolean reaches(Ref vector) {
        return vector.word().length() <= longestWord;
    }

    int timeOf(Ref vector) {
        int product = choice.products().indexOf(vector.in(0));
        return (product < 0 ? nodeTimes[vector.node()] : productTimes[product]) + windows.count() * vector.at();
    }

    /** {@return the first window whose reduction can take a vector, which for a constant is any} */
    int readyTime(Ref vector) {
        if (method.isConstant(vector)) {
            return Integer.MIN_VALUE;
        }
        return choice.vectors().contains(vector.in(0))
                ? timeOf(vector) + (windows.hides() && isProduct(vector) ? 1 : 0)
                : NEVER;
    }

    private void placeNode(int place, Consumer<Timetable> action) {
        if (place == nodes.length) {
            if (placeProducts()) {
                action.accept(this);
            }
            return;
        }
        int earliest = place == 0 ? 0 : nodeTimes[nodes[place - 1]];
        int latest = place == 0 ? 0 : windows.count();
        if (place > 0 && !windows.hides()) {
            // Merging only leaves out some of the classical reductions.
            latest = Math.min(latest, earliest + (method.reducesBetween(nodes[place - 1], nodes[place]) ? 1 : 0));
        }
        for (int time = earliest; time <= latest && budget.spend(1); time++) {
            nodeTimes[nodes[place]] = time;
            placeNode(place + 1, action);
        }
    }

    private boolean placeProducts() {
        int[] latest = new int[productTimes.length];
        Arrays.setAll(
                productTimes,
                product -> nodeTimes[choice.products().get(product).node()]);
        Arrays.setAll(latest, product -> productTimes[product] + windows.count());
        for (Reader reader : readers) {
            int before = nodeTimes[reader.node] - windows.count() * reader.at;
            latest[reader.product] = Math.min(latest[reader.product], before - 1);
        }
        return !windows.hides() || placeProduct(0, latest);
    }

    /** Each goes as early as it can, into a window that has no other with the same operator. */
    private boolean placeProduct(int place, int[] latest) {
        if (place == productTimes.length) {
            return true;
        }
        Ref product = choice.products().get(place);
        for (int time = timeOf(product.inner()); time <= latest[place] && budget.spend(1); time++) {
            productTimes[place] = time;
            if (hasRoom(place) && placeProduct(place + 1, latest)) {
                return true;
            }
        }
        return false;
    }

    /** A method may solve with the preconditioner more often than it has windows. */
    private boolean hasRoom(int place) {
        Operator operator = choice.products().get(place).outermost();
        int alike = 0;
        int together = 0;
        for (int other = 0; other < productTimes.length; other++) {
            if (choice.products().get(other).outermost() == operator) {
                alike++;
                together += other < place && (productTimes[other] - productTimes[place]) % windows.count() == 0 ? 1 : 0;
            }
        }
        return together * windows.count() < alike;
    }
}
