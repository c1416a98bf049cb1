package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.kernel.Expression.Kind;
import org.pipekrylov.internal.solver.notation.Guards;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Statement;

/**
 * Computes values of the first iterations as the classical method defines them, for a form's start. Each is a number,
 * an input, or the result of a {@link Definition}. What is known to be zero is not computed.
 */
final class StartValues {
    /**
     * A formula whose result has the name #0, #1, ... by its place.
     *
     * @param wish what it would like to be called
     */
    record Definition(String wish, Expression value) {}

    final List<Definition> definitions = new ArrayList<>();

    private final Recurrences method;
    private final Naming naming;
    private final Map<String, Expression> started = new HashMap<>();
    private final Map<Ref, Expression> values = new HashMap<>();
    private final Map<String, Expression> byFormula = new HashMap<>();

    StartValues(Recurrences method, Naming naming) {
        this.method = method;
        this.naming = naming;
        List<String> inputs = new ArrayList<>(List.of(Program.RESIDUAL, Program.SHADOW));
        inputs.addAll(method.program.parameters().keySet());
        inputs.forEach(name -> started.put(name, Expression.name(name)));
        method.program.start().forEach(this::follow);
    }

    /** {@return what an operation gives in an iteration, from -1 on} */
    Expression of(Operation operation, int iteration) {
        if (!operation.isDot()) {
            return of(operation.ref().in(iteration));
        }
        List<Expression> vectors = operation.meaning.stream()
                .map(vector -> of(vector.in(vector.at() + iteration)))
                .toList();
        return dot(naming.of(operation), vectors.get(1), vectors.get(0));
    }

    /** {@return a value that no later assignment to an input can change} */
    Expression copyOf(Expression input) {
        definitions.add(new Definition(input.text(), input));
        return Expression.name("#" + (definitions.size() - 1));
    }

    private Expression of(Ref value) {
        Expression known = values.get(value);
        if (known == null) {
            known = compute(value);
            values.put(value, known);
        }
        return known;
    }

    private Expression compute(Ref value) {
        Recurrences.Node node = method.node(value);
        if (!value.word().isEmpty()) {
            return applied(naming.of(value), value.outermost().toString(), of(value.inner()));
        } else if (method.isConstant(value) || value.at() < 0) {
            return node.last() ? startOf(node.name()) : Expression.ZERO;
        }
        Function<String, Expression> operand = name -> of(method.term(value, name));
        for (String name : node.value().names()) {
            // From within a long formula, a chain of them would overflow the stack.
            of(method.term(value, name));
        }
        return switch (node.kind()) {
            case VECTOR ->
                define(
                        naming.of(value),
                        withoutZeros(node.value(), name -> method.isVector(node.operand(name)), operand));
            case DOT ->
                dot(
                        naming.of(value),
                        operand.apply(node.value().operand(0).text()),
                        operand.apply(node.value().operand(1).text()));
            default ->
                define(naming.of(value), Guards.in(node.value(), value.at()).substitute(operand));
        };
    }

    private void follow(Statement statement) {
        if (statement instanceof Statement.Scalar scalar) {
            started.put(scalar.name(), define(scalar.name(), scalar.value().substitute(this::startOf)));
        } else if (statement instanceof Statement.Update update) {
            Expression value = withoutZeros(update.value(), method.program.vectors()::contains, this::startOf);
            started.put(update.name(), define(update.name(), value));
        } else if (statement instanceof Statement.Product product) {
            started.put(
                    product.name(), applied(product.name(), product.operator().toString(), startOf(product.operand())));
        } else if (statement instanceof Statement.Shadow shadow) {
            Expression index = Expression.number(String.valueOf(shadow.index()));
            started.put(shadow.name(), define(shadow.name(), Expression.call("shadow", index)));
        } else if (statement instanceof Statement.Reduce reduce) {
            reduce.dots()
                    .forEach(
                            dot -> started.put(dot.name(), dot(dot.name(), startOf(dot.left()), startOf(dot.right()))));
        }
    }

    private Expression startOf(String name) {
        return started.getOrDefault(name, Expression.ZERO);
    }

    private Expression applied(String wish, String operator, Expression vector) {
        return vector.isZero() ? vector : define(wish, Expression.call(operator, vector));
    }

    private Expression dot(String wish, Expression left, Expression right) {
        if (left.isZero() || right.isZero()) {
            return Expression.ZERO;
        }
        Expression mirrored = byFormula.get(Expression.call("dot", right, left).toString());
        return mirrored != null ? mirrored : define(wish, Expression.call("dot", left, right));
    }

    private Expression define(String wish, Expression value) {
        if (value.kind() == Kind.NAME || value.kind() == Kind.NUMBER) {
            return value;
        }
        return byFormula.computeIfAbsent(value.toString(), formula -> {
            definitions.add(new Definition(wish, value));
            return Expression.name("#" + (definitions.size() - 1));
        });
    }

    /** Returns a sum of multiples of vectors, in their values and without its terms that are zero. */
    private static Expression withoutZeros(
            Expression sum, Predicate<String> isVector, Function<String, Expression> operand) {
        if (sum.kind() == Kind.NAME || sum.kind() == Kind.NUMBER) {
            return sum.substitute(operand);
        } else if (sum.kind() == Kind.MULTIPLY) {
            int place = Statement.Update.vectorFactor(sum, isVector);
            Expression vector = withoutZeros(sum.operand(place), isVector, operand);
            Expression factor =
                    vector.isZero() ? vector : sum.operand(1 - place).substitute(operand);
            return factor.isZero() ? Expression.ZERO : Expression.of(Kind.MULTIPLY, factor, vector);
        }
        Expression whole = sum.mapOperands(each -> withoutZeros(each, isVector, operand));
        Expression last = whole.operand(whole.operands().size() - 1);
        if (last.isZero()) {
            return whole.operand(0);
        } else if (whole.operand(0).isZero()) {
            return sum.kind() == Kind.ADD ? last : Expression.of(Kind.NEGATE, last);
        }
        return whole;
    }
}
