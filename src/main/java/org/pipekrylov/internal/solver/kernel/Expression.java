package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * An expression as it was written, in a pass or in a method's text. It prints as a {@link Parser} reads it.
 *
 * @param text the name, the number's digits, or the name of the function that is called
 */
public record Expression(Kind kind, String text, List<Expression> operands) {
    public static final Expression ZERO = number("0");
    public static final Expression ONE = number("1");

    /** What an expression does with its operands. */
    public enum Kind {
        /** A condition, and the values if it holds and if it does not. */
        CHOICE("?", 0),
        LESS("<", 1),
        GREATER(">", 1),
        ADD("+", 2),
        SUBTRACT("-", 2),
        MULTIPLY("*", 3),
        DIVIDE("/", 3),
        NEGATE("-", 4),
        NAME("", 5),
        NUMBER("", 5),
        CALL("", 5);

        final String symbol;
        private final int precedence;

        Kind(String symbol, int precedence) {
            this.symbol = symbol;
            this.precedence = precedence;
        }
    }

    public static Expression name(String name) {
        return new Expression(Kind.NAME, name, List.of());
    }

    public static Expression number(String digits) {
        return new Expression(Kind.NUMBER, digits, List.of());
    }

    public static Expression call(String function, Expression... arguments) {
        return new Expression(Kind.CALL, function, List.of(arguments));
    }

    public static Expression of(Kind kind, Expression... operands) {
        return new Expression(kind, "", List.of(operands));
    }

    public Expression operand(int place) {
        return operands.get(place);
    }

    public boolean calls(String function) {
        return kind == Kind.CALL && text.equals(function);
    }

    public boolean isZero() {
        return kind == Kind.NUMBER && Double.parseDouble(text) == 0;
    }

    /** {@return the names in it from left to right, as often as they occur} */
    public List<String> names() {
        List<String> names = new ArrayList<>();
        collectNames(names);
        return names;
    }

    /** {@return how many names, numbers and operations it has} */
    public int size() {
        int size = 1;
        for (Expression operand : operands) {
            size += operand.size();
        }
        return size;
    }

    /** {@return the same operation on other operands, which are found from left to right} */
    public Expression mapOperands(Function<Expression, Expression> change) {
        List<Expression> changed = new ArrayList<>();
        for (Expression operand : operands) {
            changed.add(change.apply(operand));
        }
        return new Expression(kind, text, changed);
    }

    /** {@return it with an expression in the place of each name} */
    public Expression substitute(Function<String, Expression> byName) {
        return kind == Kind.NAME ? byName.apply(text) : mapOperands(operand -> operand.substitute(byName));
    }

    public Expression rename(Function<String, String> newName) {
        return substitute(name -> name(newName.apply(name)));
    }

    @Override
    public String toString() {
        return switch (kind) {
            case NAME, NUMBER -> text;
            case CALL ->
                operands.isEmpty()
                        ? text
                        : text + "("
                                + String.join(
                                        ", ",
                                        operands.stream()
                                                .map(Expression::toString)
                                                .toList()) + ")";
            case NEGATE -> "-" + enclosed(0, kind.precedence + 1);
            case CHOICE -> enclosed(0, 1) + " ? " + enclosed(1, 1) + " : " + enclosed(2, 0);
            default -> enclosed(0, kind.precedence) + " " + kind.symbol + " " + enclosed(1, kind.precedence + 1);
        };
    }

    private String enclosed(int place, int leastPrecedence) {
        Expression operand = operand(place);
        return operand.kind.precedence < leastPrecedence ? "(" + operand + ")" : operand.toString();
    }

    private void collectNames(List<String> names) {
        if (kind == Kind.NAME) {
            names.add(text);
        }
        for (Expression operand : operands) {
            operand.collectNames(names);
        }
    }
}
