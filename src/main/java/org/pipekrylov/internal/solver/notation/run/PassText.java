package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Names;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.Update;

/** Writes a sweep as the formulas of a pass, in the names of the arrays that hold its vectors. */
final class PassText {
    private final List<String> lines = new ArrayList<>();

    /** What the pass calls each scalar that it is given, and each vector that it does not store. */
    private final Map<String, String> given = new LinkedHashMap<>();

    private final Map<String, String> unstored = new HashMap<>();
    private final Names names = new Names();
    private final Set<String> vectors;
    private final Function<String, String> arrayOf;

    /** Takes the names that the workspace has declared, and what it calls each vector's array and each sum. */
    PassText(
            Stage.Sweep sweep,
            Set<String> vectors,
            List<String> declared,
            Function<String, String> arrayOf,
            Function<Dot, String> sumOf) {
        this.vectors = vectors;
        this.arrayOf = arrayOf;
        declared.forEach(names::reserve);
        for (int place = 0; place < sweep.updates().size(); place++) {
            write((Update) sweep.updates().get(place).statement(), sweep.stores(place));
        }
        for (Dot dot : sweep.dots()) {
            lines.add(new Dot(sumOf.apply(dot), symbol(dot.left()), symbol(dot.right())).toString());
        }
    }

    /** {@return the scalars that a run takes, by their names in the method's text} */
    List<String> scalars() {
        return List.copyOf(given.keySet());
    }

    @Override
    public String toString() {
        return (given.isEmpty() ? "" : "given " + String.join(", ", given.values()) + "\n") + String.join("\n", lines);
    }

    private void write(Update update, boolean stored) {
        Expression value = update.value().rename(this::symbol);
        if (!stored) {
            unstored.put(update.name(), names.fresh(update.name()));
            lines.add("let " + symbol(update.name()) + " = " + value);
            return;
        }
        unstored.remove(update.name());
        String array = symbol(update.name());
        if (!value.toString().equals(array)) {
            lines.add(array + " = " + value + (array.equals(update.name()) ? "" : "  // " + update.name()));
        }
    }

    private String symbol(String name) {
        if (!vectors.contains(name)) {
            return given.computeIfAbsent(name, names::fresh);
        }
        String let = unstored.get(name);
        return let != null ? let : arrayOf.apply(name);
    }
}
