package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.kernel.Expression.Kind;
import org.pipekrylov.internal.solver.kernel.Parser;
import org.pipekrylov.internal.solver.notation.Clause.Role;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.End;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;
import org.pipekrylov.internal.solver.notation.Statement.Replace;

/**
 * Breaks a text's clauses into {@link Statement}s, and checks that scalars and vectors stand where they belong. A
 * product, dot product or coefficient within an expression gets a statement and a name of its own.
 */
final class Lowering {
    private static final int LONGEST_COUNT = 16;
    private static final int MOST_DOTS = 1000;

    final List<Statement> start = new ArrayList<>();
    final List<Statement> loop = new ArrayList<>();
    final Set<String> vectors;

    private final Parser parser;
    private final Types types;
    private final Map<Statement, Integer> lines = new IdentityHashMap<>();

    /** The dot products of the clause at hand that no statement has yet. */
    private final List<Dot> pending = new ArrayList<>();

    private List<Statement> out = loop;
    private Role role = Role.LOOP;
    private int line;
    private int dots;

    Lowering(Parser parser, List<Clause> clauses, Set<String> parameters) {
        this.parser = parser;
        this.types = new Types(parser, clauses, parameters);
        this.vectors = types.vectors;
        for (int place = 0; place < clauses.size(); place++) {
            lower(clauses.get(place));
            boolean more = place + 1 < clauses.size() && clauses.get(place + 1).role() == Role.BEGIN_ALSO;
            if (beginning() && !more) {
                emit(new Reduce(List.copyOf(pending), false));
                pending.clear();
            }
        }
        for (int place = 0; place < loop.size(); place++) {
            if (loop.get(place) instanceof End end) {
                line = lines.getOrDefault(end, line);
                loop.set(place, noted(matched(end, place)));
            }
        }
    }

    IllegalArgumentException mistakeAt(Statement statement, String cause) {
        return parser.mistakeAt(lines.getOrDefault(statement, line), cause);
    }

    private void lower(Clause clause) {
        line = clause.line();
        role = clause.role();
        out = role == Role.START ? start : role == Role.REPLACE ? replacement() : loop;
        String name = clause.name();
        Expression value = clause.value();
        if (role == Role.END) {
            emit(new End(List.of(name), value.text().equals(Clause.USUAL_LAG) ? -1 : count("after", value, 0)));
        } else if (role == Role.CHECK) {
            Expression norm = scalar(value);
            reduce();
            emit(new Statement.Check(norm));
        } else if (beginning()) {
            if (!value.calls("dot") || vectors.contains(name)) {
                throw mistake("begin takes a scalar and its dot product, as in: begin rr = dot(r, r)");
            }
            pending.add(dot(name, value));
        } else if (vectors.contains(name)) {
            assignVector(name, value);
        } else if (role == Role.REPLACE) {
            throw mistake("only vectors can be replaced, and " + name + " is a scalar");
        } else if (value.calls("dot") && untouchedSinceReduction(name)) {
            pending.add(dot(name, value));
            reduce();
        } else {
            assignScalar(name, scalar(value));
        }
    }

    private boolean beginning() {
        return role == Role.BEGIN || role == Role.BEGIN_ALSO;
    }

    /** Replacements that follow one another are one. */
    private List<Statement> replacement() {
        if (loop.isEmpty() || !(loop.get(loop.size() - 1) instanceof Replace)) {
            loop.add(noted(new Replace(new ArrayList<>())));
        }
        return ((Replace) loop.get(loop.size() - 1)).body();
    }

    private void assignScalar(String name, Expression value) {
        if (!beginning()) {
            reduce();
        }
        emit(new Statement.Scalar(name, value));
    }

    private void assignVector(String name, Expression value) {
        Operator operator = value.kind() == Kind.CALL ? Operator.called(value.text()) : null;
        if (operator != null) {
            String operand = named(arguments(value, 1).get(0));
            if (operand.equals(name)) {
                // A product cannot go into its operand.
                String result = temporary(operator + operand);
                emit(new Statement.Product(result, operator, operand));
                emit(new Statement.Update(name, Expression.name(result)));
            } else {
                emit(new Statement.Product(name, operator, operand));
            }
        } else if (value.calls("residual")) {
            if (role != Role.REPLACE
                    || !arguments(value, 1).get(0).toString().equals(Program.SOLUTION)
                    || name.equals(Program.SOLUTION)) {
                throw mistake("residual stands only in a replacement, as in: replace r = residual(x)");
            }
            emit(new Statement.Residual(name));
        } else if (value.calls("shadow")) {
            if (role != Role.START) {
                throw mistake("shadow stands only in the start, as in: start r1 = shadow(1)");
            }
            emit(new Statement.Shadow(name, count("shadow", arguments(value, 1).get(0), 0)));
        } else {
            emit(new Statement.Update(name, value.isZero() ? Expression.ZERO : vector(value)));
        }
    }

    /** Returns a sum of multiples of vectors' names. */
    private Expression vector(Expression value) {
        if (!types.isVector(value)) {
            scalar(value);
            throw mistake("expected a vector, but " + value + " is a scalar");
        }
        return switch (value.kind()) {
            case NAME -> value;
            case CALL -> Expression.name(named(value));
            case ADD, SUBTRACT, NEGATE -> value.mapOperands(this::vector);
            case MULTIPLY -> {
                if (value.operands().stream().allMatch(types::isVector)) {
                    throw mistake("two vectors cannot be multiplied, in " + value + "; their dot product is dot(a, b)");
                }
                yield value.mapOperands(factor -> types.isVector(factor) ? vector(factor) : coefficient(factor));
            }
            case DIVIDE -> {
                if (types.isVector(value.operand(1))) {
                    throw mistake("nothing can be divided by a vector, in " + value);
                }
                Expression reciprocal = Expression.of(Kind.DIVIDE, Expression.ONE, value.operand(1));
                yield Expression.of(Kind.MULTIPLY, coefficient(reciprocal), vector(value.operand(0)));
            }
            default -> throw mistake("only scalars can be compared or chosen, and " + value + " has a vector");
        };
    }

    private String named(Expression value) {
        if (value.kind() == Kind.NAME || !types.isVector(value)) {
            return vector(value).text();
        }
        List<String> names = value.names();
        String name = temporary(value.kind() == Kind.CALL && names.size() == 1 ? value.text() + names.get(0) : "v");
        assignVector(name, value);
        return name;
    }

    private String temporary(String wish) {
        String name = types.names.fresh(wish);
        types.addVector(name, line);
        return name;
    }

    private Expression coefficient(Expression value) {
        Expression lowered = scalar(value);
        if (lowered.kind() == Kind.NUMBER || value.kind() == Kind.NAME) {
            return lowered;
        }
        String name = types.names.fresh("c");
        assignScalar(name, lowered);
        return Expression.name(name);
    }

    private Expression scalar(Expression value) {
        if (value.text().equals(Program.FIRST) || value.kind() == Kind.LESS || value.kind() == Kind.GREATER) {
            throw mistake(value + " is a condition, and stands before a choice, as in: " + value + " ? 0 : 1");
        } else if (types.isVector(value) && value.kind() != Kind.CHOICE) {
            throw mistake("expected a scalar, but " + value + " is a vector");
        } else if (value.kind() == Kind.NUMBER && Double.isInfinite(Double.parseDouble(value.text()))) {
            throw mistake("the number " + value + " is too large");
        } else if (value.kind() == Kind.CHOICE) {
            return Expression.of(
                    Kind.CHOICE, condition(value.operand(0)), scalar(value.operand(1)), scalar(value.operand(2)));
        } else if (value.calls("dot")) {
            if (role == Role.REPLACE || beginning()) {
                throw mistake("a dot product cannot stand within " + (beginning() ? "a begin" : "a replacement"));
            }
            Dot dot = dot("", value);
            pending.add(new Dot(types.names.fresh(dot.left() + dot.right()), dot.left(), dot.right()));
            return Expression.name(pending.get(pending.size() - 1).name());
        } else if (value.calls("sqrt") || value.calls("abs")) {
            arguments(value, 1);
        } else if (value.kind() == Kind.CALL) {
            throw mistake("unknown function '" + value.text() + "'; there are A, M, At, Mt, dot, sqrt and abs");
        }
        return value.mapOperands(this::scalar);
    }

    private Expression condition(Expression value) {
        if (value.kind() == Kind.LESS || value.kind() == Kind.GREATER) {
            return value.mapOperands(this::scalar);
        } else if (!value.text().equals(Program.FIRST)) {
            throw mistake("a choice depends on first or on a comparison, not on " + value);
        } else if (role == Role.START) {
            throw mistake("first tells iterations apart, and the start is none of them");
        }
        return Guards.first(
                value.kind() == Kind.NAME
                        ? 1
                        : count("first", arguments(value, 1).get(0), 1));
    }

    private Dot dot(String name, Expression value) {
        List<Expression> operands = arguments(value, 2);
        if (++dots > MOST_DOTS) {
            throw mistake("a method may have " + MOST_DOTS + " dot products");
        }
        return new Dot(name, named(operands.get(0)), named(operands.get(1)));
    }

    /** The pending dot products join the last reduction, if only scalars were computed since. */
    private void reduce() {
        if (pending.isEmpty()) {
            return;
        }
        int open = openReduction();
        if (open < 0) {
            emit(new Reduce(List.copyOf(pending), true));
        } else {
            pending.addAll(0, ((Reduce) out.get(open)).dots());
            out.set(open, noted(new Reduce(List.copyOf(pending), true)));
        }
        pending.clear();
    }

    private int openReduction() {
        int place = out.size() - 1;
        while (place >= 0 && out.get(place) instanceof Statement.Scalar) {
            place--;
        }
        return place >= 0 && out.get(place) instanceof Reduce reduce && reduce.blocking() ? place : -1;
    }

    private boolean untouchedSinceReduction(String name) {
        int open = openReduction();
        return open < 0
                || out.subList(open, out.size()).stream()
                        .noneMatch(each ->
                                each.reads().contains(name) || each.writes().contains(name));
    }

    /** Finds an end's reduction: the one that has its sum, or else the last to begin. */
    private End matched(End end, int place) {
        String sum = end.sums().get(0);
        for (int back = 1; back <= loop.size(); back++) {
            if (loop.get(Math.floorMod(place - back, loop.size())) instanceof Reduce begin
                    && !begin.blocking()
                    && (sum.isEmpty() || begin.sums().contains(sum))) {
                return new End(begin.sums(), end.lag() >= 0 ? end.lag() : back > place ? 1 : 0);
            }
        }
        throw mistake("this end has no begin" + (sum.isEmpty() ? "" : " with a dot product called " + sum));
    }

    private List<Expression> arguments(Expression call, int count) {
        if (call.operands().size() != count) {
            throw mistake(call.text() + " takes " + (count == 1 ? "one argument" : "two arguments") + ", in " + call);
        }
        return call.operands();
    }

    private int count(String word, Expression value, int least) {
        int count = value.toString().matches("\\d{1,2}") ? Integer.parseInt(value.text()) : -1;
        if (count < least || count > LONGEST_COUNT) {
            throw mistake(word + " takes a whole number from " + least + " to " + LONGEST_COUNT + ", not " + value);
        }
        return count;
    }

    private void emit(Statement statement) {
        out.add(noted(statement));
    }

    private Statement noted(Statement statement) {
        lines.put(statement, line);
        return statement;
    }

    private IllegalArgumentException mistake(String cause) {
        return parser.mistakeAt(line, cause);
    }
}
