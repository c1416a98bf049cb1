package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.solver.notation.derive.LoopOrder.Place;
import org.pipekrylov.internal.solver.notation.derive.Operation.Use;

/**
 * The variables of a loop. Each operation has one for its latest result. Where an earlier result is still read, it has
 * one for each age too, and those are shifted just before the operation runs.
 */
final class Variables {
    private final LoopOrder order;
    private final Naming naming;
    private final Map<Operation, List<String>> byAge = new HashMap<>();

    Variables(Form form, LoopOrder order, Naming naming) {
        this.order = order;
        this.naming = naming;
        form.operations.forEach(reader -> reader.uses.forEach(use -> read(reader, use)));
    }

    /** {@return the variable in which an operation finds one of its uses} */
    String read(Operation reader, Use use) {
        if (use.operation().kind == Operation.Kind.CONSTANT) {
            return naming.of(use.operation());
        }
        Place place = order.readingOf(reader);
        return holding(use.operation(), place.iteration() + use.at(), place.index());
    }

    /** {@return the variable that has some iteration's result at a place of the first trip} */
    String holding(Operation operation, int iteration, int index) {
        int shift = order.shiftOf(operation);
        int age = order.resultOf(operation).iteration() - iteration;
        // An operation that reads itself finds the shift done, but its own variable unchanged.
        return aged(operation, index < shift || (index == shift && age == 1) ? age - 1 : age);
    }

    /** {@return an operation's variables, from the latest to the oldest} */
    List<String> of(Operation operation) {
        return byAge.computeIfAbsent(operation, first -> new ArrayList<>(List.of(naming.of(operation))));
    }

    private String aged(Operation operation, int age) {
        List<String> all = of(operation);
        while (all.size() <= age) {
            all.add(naming.names.fresh(Naming.older(all.get(0), all.size())));
        }
        return all.get(age);
    }
}
