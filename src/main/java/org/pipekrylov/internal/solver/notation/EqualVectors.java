package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Statement.Assignment;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.Product;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;
import org.pipekrylov.internal.solver.notation.Statement.Replace;
import org.pipekrylov.internal.solver.notation.Statement.Update;

/**
 * Finds vectors that the same operations make from the same values, by value numbering, and reads only one of them.
 * Without a preconditioner, M copies. A hatted vector then follows its plain twin bit for bit, and is no longer read.
 */
final class EqualVectors {
    private static final int ZERO = 0;

    /** Equal vectors of a real method have parted after a few iterations, if they ever do. */
    private static final int MOST_ROUNDS = 12;

    private final boolean preconditioned;

    /** Of several equal vectors, the first in this order is read. */
    private final Set<String> preferred = new LinkedHashSet<>(List.of(Program.SOLUTION, Program.RESIDUAL));

    private final Map<String, Integer> operations = new HashMap<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    /** What {@link #holderOf} has found since a vector last changed. */
    private final Map<Integer, Optional<String>> holders = new HashMap<>();

    private int lastNumber;

    private EqualVectors(Program program, boolean preconditioned) {
        this.preconditioned = preconditioned;
        program.loop().forEach(statement -> preferred.addAll(statement.writes()));
        preferred.addAll(program.vectors());
        preferred.retainAll(program.vectors());
        preferred.forEach(name -> numbers.put(name, ZERO));
        numbers.put(Program.RESIDUAL, ++lastNumber);
        numbers.put(Program.SHADOW, ++lastNumber);
    }

    static Program merged(Program program, boolean preconditioned) {
        EqualVectors finder = new EqualVectors(program, preconditioned);
        List<Statement> start = finder.follow(program.start());
        // Vectors that are equal after the start count as equal at the top of the loop, until an iteration parts them.
        Map<String, Integer> top = finder.atTop(finder.numbers, finder.numbers);
        for (int round = 1; ; round++) {
            if (round == MOST_ROUNDS) {
                top.replaceAll((name, number) -> ++finder.lastNumber);
            }
            finder.numbers.clear();
            finder.numbers.putAll(top);
            finder.holders.clear();
            List<Statement> loop = finder.follow(program.loop());
            Map<String, Integer> next = finder.atTop(top, finder.numbers);
            if (new HashSet<>(next.values()).size() == new HashSet<>(top.values()).size()) {
                return program.with(start, loop);
            }
            top = next;
        }
    }

    /** Returns new numbers, the same for vectors that are equal on both ways to the top of the loop. */
    private Map<String, Integer> atTop(Map<String, Integer> one, Map<String, Integer> other) {
        operations.clear();
        Map<String, Integer> both = new HashMap<>();
        preferred.forEach(name -> both.put(name, numberOf(one.get(name) + " or " + other.get(name))));
        return both;
    }

    private List<Statement> follow(List<Statement> statements) {
        List<Statement> rewritten = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement instanceof Assignment assignment) {
                assign(assignment, rewritten);
            } else if (statement instanceof Replace replace) {
                Map<String, Integer> skipped = new HashMap<>(numbers);
                rewritten.add(new Replace(follow(replace.body())));
                numbers.replaceAll((name, number) ->
                        number.equals(skipped.get(name)) ? number : numberOf(skipped.get(name) + " or " + number));
                holders.clear();
            } else {
                rewritten.add(
                        statement instanceof Reduce reduce
                                ? new Reduce(
                                        reduce.dots().stream()
                                                .map(dot -> new Dot(dot.name(), read(dot.left()), read(dot.right())))
                                                .toList(),
                                        reduce.blocking())
                                : statement);
                statement.writes().forEach(numbers::remove);
            }
        }
        return rewritten;
    }

    private void assign(Assignment written, List<Statement> rewritten) {
        String name = written.name();
        Assignment statement = written;
        int number = ++lastNumber;
        if (written instanceof Statement.Scalar scalar) {
            number = numberOf(scalar.value());
        } else if (written instanceof Update update) {
            number = update.value().isZero() ? ZERO : numberOf(update.value());
            statement = new Update(name, update.value().rename(this::read));
        } else if (written instanceof Product product) {
            int operand = numberOfName(product.operand());
            number = preconditioned || !product.operator().preconditions()
                    ? numberOf(product.operator() + " " + operand)
                    : operand;
            // A product cannot go into its operand.
            String equal = read(product.operand());
            statement = equal.equals(name) ? product : new Product(name, product.operator(), equal);
        } else if (written instanceof Statement.Residual) {
            numbers.put(Program.SOLUTION, ++lastNumber);
            holders.clear();
        }
        Optional<String> holder = preferred.contains(name) ? holderOf(number) : Optional.empty();
        if (holder.isEmpty()) {
            rewritten.add(statement);
        } else if (numberOfName(name) != number) {
            rewritten.add(new Update(name, Expression.name(holder.get())));
        }
        numbers.put(name, number);
        holders.clear();
    }

    private String read(String name) {
        return preferred.contains(name) ? holderOf(numberOfName(name)).orElse(name) : name;
    }

    private Optional<String> holderOf(int number) {
        return holders.computeIfAbsent(number, first -> preferred.stream()
                .filter(name -> numberOfName(name) == number)
                .findFirst());
    }

    private int numberOf(Expression value) {
        return value.kind() == Expression.Kind.NAME
                ? numberOfName(value.text())
                : numberOf(value.rename(name -> "#" + numberOfName(name)).toString());
    }

    private int numberOfName(String name) {
        return numbers.computeIfAbsent(name, unknown -> ++lastNumber);
    }

    private int numberOf(String operation) {
        return operations.computeIfAbsent(operation, unknown -> ++lastNumber);
    }
}
