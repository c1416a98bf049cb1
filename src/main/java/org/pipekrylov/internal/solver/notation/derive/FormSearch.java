package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.solver.notation.Costs;
import org.pipekrylov.internal.solver.notation.derive.ChoiceSearch.Pairing;

/** Tries choices and their timetables, with short words first, and keeps the cheapest forms. */
final class FormSearch {
    /** The best may lack a residual to replace, or a place for its start, and then the next is taken. */
    private static final int KEPT = 12;

    /** A choice has the operands of all dot products, of which its form may need a few less. */
    private static final int SPARE_VECTORS = 2;

    static final int MOST_VECTORS = 100;

    private final Recurrences method;
    private final ChoiceSearch choices;
    private final Budget budget;
    private final List<Form> best = new ArrayList<>();

    FormSearch(Recurrences method, Costs classical, Budget budget) {
        this.method = method;
        this.choices = new ChoiceSearch(method, classical, budget);
        this.budget = budget;
    }

    /** {@return the best forms that count time in one of some ways, and have no longer word than given} */
    List<Form> find(List<Windows> ways, int longestWord) {
        search(List.of(Pairing.PRECONDITIONER_FIRST, Pairing.MATRIX_FIRST), ways, longestWord);
        if (best.isEmpty()) {
            search(List.of(Pairing.NONE), ways, longestWord);
        }
        return best;
    }

    private void search(List<Pairing> pairings, List<Windows> ways, int longestWord) {
        for (int letters = 1; letters <= longestWord; letters++) {
            for (Pairing pairing : pairings) {
                for (Choice choice : choices.find(pairing, letters, mostVectors())) {
                    for (Windows windows : ways) {
                        if (choice.vectors().size() <= mostVectors() && !budget.exhausted()) {
                            Timetable.forEach(method, choice, windows, budget, this::complete);
                        }
                    }
                }
            }
        }
    }

    private void complete(Timetable timetable) {
        FormBuilder builder = new FormBuilder(method, timetable, budget);
        for (int delay = 1; delay <= timetable.windows.count(); delay++) {
            Form form = builder.build(delay);
            if (form != null && form.multipliesEnough()) {
                best.add(form);
                best.sort(Form.CHEAPEST_FIRST);
                best.subList(Math.min(KEPT, best.size()), best.size()).clear();
            }
        }
    }

    private int mostVectors() {
        return best.isEmpty() ? MOST_VECTORS : best.get(0).vectors + SPARE_VECTORS;
    }
}
