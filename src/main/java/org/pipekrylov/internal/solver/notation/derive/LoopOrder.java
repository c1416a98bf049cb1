package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.pipekrylov.internal.solver.notation.derive.Operation.Kind;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/**
 * A form's operations in the order of a loop. One trip through it works on several of the classical iterations at once.
 * It begins as early as it can: once all that belongs to iteration -1, whose values the start gives, is behind it.
 */
final class LoopOrder {
    /** What happens to some operations at one place of the loop. */
    enum Action {
        COMPUTE,
        BEGIN,
        END,
        /** A blocking reduction. */
        SUM,
        REPLACE
    }

    /** An action, on operations of the iterations that the first trip works on there. */
    record Event(Action action, List<Use> operations) {
        Event later(int trips) {
            return new Event(
                    action,
                    operations.stream()
                            .map(use -> new Use(use.operation(), use.at() + trips))
                            .toList());
        }

        boolean is(Kind kind) {
            return action == Action.COMPUTE && operations.get(0).operation().kind == kind;
        }
    }

    /** Where in the loop something happens, and for which iteration in the first trip. */
    record Place(int index, int iteration) {}

    private static final Comparator<Use> STATEMENT_ORDER = Comparator.comparingInt(Use::at)
            .thenComparingInt(use -> use.operation().ref().node());

    /** A twin reads longer words of the last iteration, so it must come before those. */
    private static final Comparator<Use> CLASSICAL_ORDER = STATEMENT_ORDER
            .thenComparingInt(use -> use.operation().ref().word().length())
            .thenComparing(use -> use.operation().ref().word());

    final List<Event> events = new ArrayList<>();

    private final Form form;
    private final Map<Operation, Place> results = new HashMap<>();
    private final Map<Operation, Place> readings = new HashMap<>();

    LoopOrder(Form form) {
        this.form = form;
        for (int window = 0; window < form.windows.count(); window++) {
            addWindow(window);
        }
        turn();
        for (int index = 0; index < events.size(); index++) {
            Action action = events.get(index).action;
            for (Use each : events.get(index).operations) {
                Place place = new Place(index, each.at());
                if (action != Action.BEGIN) {
                    results.put(each.operation(), place);
                }
                if (action != Action.END) {
                    readings.put(each.operation(), place);
                }
            }
        }
    }

    /** {@return whether the first trip checks the first iterate} If not, the start would have to. */
    boolean checksEveryIterate() {
        return resultOf(form.check).iteration == 0;
    }

    /** {@return where an operation gives its result} */
    Place resultOf(Operation operation) {
        return Objects.requireNonNull(results.get(operation));
    }

    /** {@return where it reads its operands, which differs for a sum that does not block} */
    Place readingOf(Operation operation) {
        return Objects.requireNonNull(readings.get(operation));
    }

    /** {@return the trips from a sum's begin to its end} */
    int lagOf(Operation sum) {
        return readingOf(sum).iteration - resultOf(sum).iteration;
    }

    /** {@return before which place an operation's variables are shifted} None is read between a begin and its end. */
    int shiftOf(Operation operation) {
        return (lagOf(operation) == 0 ? readingOf(operation) : resultOf(operation)).index;
    }

    private void addWindow(int window) {
        boolean hides = form.windows.hides();
        if (hides) {
            add(Action.END, due(Kind.SUM, window));
        }
        Set<Use> scalars = new LinkedHashSet<>();
        List<Use> roots = due(Kind.SCALAR, window);
        roots.sort(CLASSICAL_ORDER);
        roots.addAll(due(Kind.EXPANSION, window));
        roots.forEach(root -> addAfterOperands(root, window, scalars));
        compute(List.copyOf(scalars));
        compute(due(Kind.CHECK, window));
        List<Use> products = due(Kind.PRODUCT, window);
        products.sort(CLASSICAL_ORDER);
        List<Use> updates = due(Kind.UPDATE, window);
        updates.sort(CLASSICAL_ORDER);
        for (Use update : updates) {
            if (!hides && update.operation().uses.stream().anyMatch(use -> products.contains(within(update, use)))) {
                List<Use> ready = products.stream()
                        .filter(product -> STATEMENT_ORDER.compare(product, update) < 0)
                        .toList();
                compute(ready);
                products.removeAll(ready);
            }
            compute(List.of(update));
        }
        compute(hides ? List.of() : products);
        add(hides ? Action.BEGIN : Action.SUM, due(Kind.SUM, window + form.windows.latency()));
        if (Math.floorMod(form.solution().time, form.windows.count()) == window) {
            events.add(new Event(Action.REPLACE, List.of()));
        }
        compute(hides ? products : List.of());
    }

    private void addAfterOperands(Use scalar, int window, Set<Use> ordered) {
        Operation operation = scalar.operation();
        if ((operation.kind == Kind.SCALAR || operation.kind == Kind.EXPANSION)
                && operation.time + form.windows.count() * scalar.at() == window
                && !ordered.contains(scalar)) {
            operation.uses.forEach(use -> addAfterOperands(within(scalar, use), window, ordered));
            ordered.add(scalar);
        }
    }

    private static Use within(Use user, Use use) {
        return new Use(use.operation(), user.at() + use.at());
    }

    /** Returns the operations of a kind that fall on a window, each with the iteration for which it does. */
    private List<Use> due(Kind kind, int window) {
        List<Use> due = new ArrayList<>();
        for (Operation operation : form.of(kind)) {
            if ((window - operation.time) % form.windows.count() == 0) {
                due.add(new Use(operation, (window - operation.time) / form.windows.count()));
            }
        }
        return due;
    }

    private void compute(List<Use> operations) {
        operations.forEach(each -> add(Action.COMPUTE, List.of(each)));
    }

    private void add(Action action, List<Use> operations) {
        if (!operations.isEmpty()) {
            events.add(new Event(action, operations));
        }
    }

    /** Makes the loop begin after the last update, scalar or check of iteration -1, but not within a pass. */
    private void turn() {
        int size = events.size();
        int top = Integer.MIN_VALUE;
        for (int index = 0; index < size; index++) {
            Event event = events.get(index);
            if (event.is(Kind.UPDATE) || event.is(Kind.SCALAR) || event.is(Kind.CHECK)) {
                top = Math.max(
                        top, index + 1 + size * (-1 - event.operations.get(0).at()));
            }
        }
        while (events.get(Math.floorMod(top - 1, size)).is(Kind.UPDATE)
                && events.get(Math.floorMod(top, size)).is(Kind.UPDATE)) {
            top++;
        }
        List<Event> turned = new ArrayList<>();
        for (int index = top; index < top + size; index++) {
            turned.add(events.get(Math.floorMod(index, size)).later(Math.floorDiv(index, size)));
        }
        events.clear();
        events.addAll(turned);
    }
}
