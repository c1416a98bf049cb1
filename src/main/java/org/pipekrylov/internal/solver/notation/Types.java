package org.pipekrylov.internal.solver.notation;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.pipekrylov.internal.common.Spelling;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.kernel.Parser;

/** Finds which names of a text are vectors: x, r, r0, and whatever is assigned a vector. */
final class Types {
    /** Enough for a deep pipeline of a long method. Several analyses take time in its square. */
    private static final int MOST_VECTORS = 200;

    private static final int LONGEST_MISSPELLING = 40;

    final Set<String> vectors = new LinkedHashSet<>(List.of(Program.SOLUTION, Program.RESIDUAL, Program.SHADOW));
    final Names names = new Names();

    private final Parser parser;

    /** Refuses a name that nothing assigns. */
    Types(Parser parser, List<Clause> clauses, Set<String> parameters) {
        this.parser = parser;
        Set<String> known = new LinkedHashSet<>(vectors);
        known.addAll(parameters);
        clauses.stream().filter(Clause::assigns).forEach(clause -> known.add(clause.name()));
        known.forEach(names::reserve);
        for (Clause clause : clauses) {
            if (clause.assigns() && parameters.contains(clause.name())) {
                throw parser.mistakeAt(clause.line(), clause.name() + " is a parameter, and cannot be assigned");
            } else if (clause.role() != Clause.Role.END) {
                checkNames(clause, known);
            }
        }
        for (int before = 0; before < vectors.size(); ) {
            before = vectors.size();
            for (Clause clause : clauses) {
                if (clause.assigns() && !vectors.contains(clause.name()) && isVector(clause.value())) {
                    addVector(clause.name(), clause.line());
                }
            }
        }
    }

    void addVector(String name, int line) {
        if (vectors.size() == MOST_VECTORS) {
            throw parser.mistakeAt(line, "a method may have " + MOST_VECTORS + " vectors");
        }
        vectors.add(name);
    }

    boolean isVector(Expression value) {
        if (value.kind() == Expression.Kind.NAME) {
            return vectors.contains(value.text());
        } else if (value.kind() == Expression.Kind.CALL) {
            return Operator.called(value.text()) != null || value.calls("residual") || value.calls("shadow");
        }
        for (Expression operand : value.operands()) {
            if (isVector(operand)) {
                return true;
            }
        }
        return false;
    }

    private void checkNames(Clause clause, Set<String> known) {
        for (String name : clause.value().names()) {
            if (!known.contains(name) && !name.equals(Program.FIRST)) {
                throw parser.mistakeAt(
                        clause.line(),
                        Operator.called(name) != null
                                ? name + " is applied as a function, as in " + name + "(p)"
                                : "unknown name '" + name + "', which no statement assigns" + hint(name, known));
            }
        }
    }

    private static String hint(String unknown, Set<String> known) {
        if (unknown.equals("b")) {
            return "; for the right-hand side, write: start b = r";
        }
        for (Operator operator : Operator.values()) {
            String function = operator.toString();
            if (unknown.startsWith(function) && known.contains(unknown.substring(function.length()))) {
                return "; did you mean " + function + "(" + unknown.substring(function.length()) + ")?";
            }
        }
        return unknown.length() > LONGEST_MISSPELLING ? "" : Spelling.suggestion(unknown, known);
    }
}
