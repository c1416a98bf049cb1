package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.pipekrylov.internal.solver.kernel.Expression;

/**
 * A method as its text states it: statements that run once, and those of an iteration.
 *
 * @param vectors the names that are vectors. All others are scalars
 * @param parameters the scalars that a user may set, with their defaults
 * @param symmetric whether the matrix must be that
 */
public record Program(
        List<Statement> start,
        List<Statement> loop,
        Set<String> vectors,
        Map<String, Double> parameters,
        boolean symmetric) {
    /** The version of the notation. A text that states none has version 1. */
    public static final int VERSION = 1;

    public static final String SOLUTION = "x";
    public static final String RESIDUAL = "r";
    public static final String SHADOW = "r0";

    /** The condition that holds in the first iterations. Its one operand says in how many. */
    public static final String FIRST = "first";

    public Program with(List<Statement> otherStart, List<Statement> otherLoop) {
        return new Program(otherStart, otherLoop, vectors, parameters, symmetric);
    }

    /** {@return the statements of the start, the loop and its replacements} */
    public List<Statement> statements() {
        List<Statement> all = new ArrayList<>(start);
        for (Statement statement : loop) {
            all.add(statement);
            if (statement instanceof Statement.Replace replace) {
                all.addAll(replace.body());
            }
        }
        return all;
    }

    /** {@return the place in the loop of the first statement of a kind, or -1} */
    public int indexOf(Class<? extends Statement> kind) {
        for (int place = 0; place < loop.size(); place++) {
            if (kind.isInstance(loop.get(place))) {
                return place;
            }
        }
        return -1;
    }

    /** {@return the place in the loop of the last statement before a place that assigns a name, or -1} */
    public int lastAssignment(String name, int before) {
        for (int place = before - 1; place >= 0; place--) {
            Statement statement = loop.get(place);
            if (!(statement instanceof Statement.Replace) && statement.writes().contains(name)) {
                return place;
            }
        }
        return -1;
    }

    public boolean replaces() {
        return indexOf(Statement.Replace.class) >= 0;
    }

    /** {@return whether any of its statements applies an operator of some kind} */
    public boolean applies(Predicate<Operator> kind) {
        return statements().stream()
                .anyMatch(each -> each instanceof Statement.Product product && kind.test(product.operator()));
    }

    /** {@return whether it uses a function whose properties exact arithmetic does not know} */
    boolean usesRootsOrSizes() {
        return statements().stream()
                .anyMatch(each -> each instanceof Statement.Scalar scalar && usesRootOrSize(scalar.value()));
    }

    /** {@return a source of names that this program does not use} */
    public Names freshNames() {
        Names names = new Names();
        vectors.forEach(names::reserve);
        parameters.keySet().forEach(names::reserve);
        statements().forEach(statement -> statement.writes().forEach(names::reserve));
        return names;
    }

    private static boolean usesRootOrSize(Expression value) {
        return value.calls("sqrt")
                || value.calls("abs")
                || value.operands().stream().anyMatch(Program::usesRootOrSize);
    }
}
