package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Guards;
import org.pipekrylov.internal.solver.notation.derive.Operation.Kind;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/**
 * What fills a form's pipeline. It gives each variable the value that a trip before the first would have left. And
 * where the first trips would take a dot product from iterations that never ran, it gives them that too.
 */
final class Start {
    private final Recurrences method;
    private final LoopOrder order;
    private final Naming naming;
    private final Variables variables;
    final StartValues values;

    /** The variables that the start must set, and which of them are vectors. */
    final Map<String, Expression> targets = new LinkedHashMap<>();

    final Set<String> vectors = new HashSet<>();

    /** The vectors that only their start can show to be vectors. */
    final Set<String> declared = new HashSet<>();

    /** For some dot products, their values in some of the first trips. */
    private final Map<Operation, SortedMap<Integer, Expression>> supplied = new LinkedHashMap<>();

    Start(Recurrences method, Form form, LoopOrder order, Naming naming, Variables variables) {
        this.method = method;
        this.order = order;
        this.naming = naming;
        this.variables = variables;
        this.values = new StartValues(method, naming);
        form.of(Kind.CONSTANT).forEach(constant -> set(naming.of(constant), constant, 0));
        follow(form);
        for (Operation vector : unfed(form)) {
            targets.putIfAbsent(naming.of(vector), Expression.ZERO);
            vectors.add(naming.of(vector));
            declared.add(naming.of(vector));
        }
        supplied.forEach((dot, byTrip) -> {
            if (dot.kind == Kind.SUM && byTrip.size() == 1 && !targets.containsKey(naming.of(dot))) {
                // Until its reduction has begun, an end leaves the sum as it is.
                targets.put(naming.of(dot), byTrip.remove(byTrip.firstKey()));
            }
            byTrip.replaceAll((trip, value) -> value.isZero() ? value : held(naming.of(dot) + "Start", value));
        });
    }

    /** {@return a dot product's formula, with the start's values in the trips that need those} */
    Expression guarded(Operation dot, Expression formula) {
        Expression guarded = formula;
        List<Map.Entry<Integer, Expression>> trips =
                new ArrayList<>(supplied.getOrDefault(dot, new TreeMap<>()).entrySet());
        for (int place = trips.size() - 1; place >= 0; place--) {
            Map.Entry<Integer, Expression> trip = trips.get(place);
            guarded = Expression.of(Expression.Kind.CHOICE, Guards.first(trip.getKey() + 1), trip.getValue(), guarded);
        }
        return guarded;
    }

    /** Returns the updates that no product and no constant ever feeds. */
    private List<Operation> unfed(Form form) {
        List<Operation> unfed = new ArrayList<>(form.of(Kind.UPDATE));
        for (int before = -1; before != unfed.size(); ) {
            before = unfed.size();
            Set<Operation> left = new HashSet<>(unfed);
            unfed.removeIf(update -> update.uses.stream()
                    .map(Use::operation)
                    .anyMatch(used -> !used.isDot() && method.isVector(used.ref()) && !left.contains(used)));
        }
        return unfed;
    }

    /** Follows what the first trips read, back to where the start must give it. */
    private void follow(Form form) {
        Deque<Use> open = new ArrayDeque<>();
        for (int trip = 0; trip <= 2 * form.windows.latency() + 4; trip++) {
            for (Operation operation : form.operations) {
                int iteration = operation.kind == Kind.CONSTANT
                        ? -1
                        : order.resultOf(operation).iteration() + trip;
                if (iteration >= 0 && !operation.isDot()) {
                    open.add(new Use(operation, iteration));
                } else if (operation.kind != Kind.CONSTANT) {
                    // A replacement may read any live vector, even if only dot products that nothing needs would.
                    int reading = order.readingOf(operation).iteration() + trip;
                    operation.uses.stream()
                            .filter(use -> use.operation().isRecomputedVector() && reading + use.at() >= -1)
                            .forEach(use -> open.add(new Use(use.operation(), reading + use.at())));
                }
            }
        }
        Set<Use> seen = new HashSet<>();
        while (!open.isEmpty()) {
            Use instance = open.remove();
            Operation operation = instance.operation();
            if (operation.kind != Kind.CONSTANT && seen.add(instance) && !give(operation, instance.at())) {
                operation.uses.forEach(use -> open.add(new Use(use.operation(), instance.at() + use.at())));
            }
        }
    }

    /** Returns whether the start has to give an operation's result, since the loop cannot compute it. */
    private boolean give(Operation operation, int iteration) {
        int trip = iteration - order.resultOf(operation).iteration();
        if (trip < 0) {
            set(variables.holding(operation, iteration, -1), operation, iteration);
            return true;
        }
        boolean tooEarly = operation.kind == Kind.SUM
                ? trip < order.lagOf(operation)
                : operation.kind == Kind.EXPANSION
                        && iteration + operation.ref().at() < 0;
        if (tooEarly) {
            supplied.computeIfAbsent(operation, first -> new TreeMap<>()).put(trip, values.of(operation, iteration));
        }
        return tooEarly;
    }

    private void set(String variable, Operation operation, int iteration) {
        targets.put(variable, values.of(operation, iteration));
        if (!operation.isDot() && method.isVector(operation.ref())) {
            vectors.add(variable);
        }
    }

    private Expression held(String wish, Expression value) {
        String name = naming.names.fresh(wish);
        targets.put(name, value);
        return Expression.name(name);
    }
}
