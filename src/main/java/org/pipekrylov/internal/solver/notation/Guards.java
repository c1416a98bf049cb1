package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.kernel.Expression.Kind;

/** The choices {@code first ? a : b} and {@code first(k) ? a : b}, which depend on the number of the iteration. */
public final class Guards {
    private Guards() {}

    /** {@return the condition that holds in so many iterations} */
    public static Expression first(int iterations) {
        return iterations == 1
                ? Expression.call(Program.FIRST)
                : Expression.call(Program.FIRST, Expression.number(String.valueOf(iterations)));
    }

    /** {@return in how many iterations a condition from {@link #first} holds} */
    public static int iterations(Expression first) {
        return first.operands().isEmpty()
                ? 1
                : Integer.parseInt(first.operand(0).text());
    }

    /** {@return an expression for a loop that begins so many iterations later than the one it was written for} */
    public static Expression skipping(Expression value, int skipped) {
        if (!isGuard(value)) {
            return value.mapOperands(operand -> skipping(operand, skipped));
        }
        int left = iterations(value.operand(0)) - skipped;
        Expression later = skipping(value.operand(2), skipped);
        return left <= 0 ? later : Expression.of(Kind.CHOICE, first(left), skipping(value.operand(1), skipped), later);
    }

    /** {@return an expression as it is in one iteration, counted from 0} */
    public static Expression in(Expression value, int iteration) {
        return isGuard(value)
                ? in(value.operand(iteration < iterations(value.operand(0)) ? 1 : 2), iteration)
                : value.mapOperands(operand -> in(operand, iteration));
    }

    /** {@return the most iterations that a guard in some statements tells apart} */
    public static int longest(List<Statement> statements) {
        List<Expression> open = new ArrayList<>();
        statements.forEach(
                each -> open.add(each instanceof Statement.Scalar scalar ? scalar.value() : Expression.ZERO));
        int longest = 0;
        while (!open.isEmpty()) {
            Expression value = open.remove(open.size() - 1);
            longest = Math.max(longest, isGuard(value) ? iterations(value.operand(0)) : 0);
            open.addAll(value.operands());
        }
        return longest;
    }

    private static boolean isGuard(Expression value) {
        return value.kind() == Kind.CHOICE && value.operand(0).calls(Program.FIRST);
    }
}
