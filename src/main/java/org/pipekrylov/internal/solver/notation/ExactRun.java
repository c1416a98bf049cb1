package org.pipekrylov.internal.solver.notation;

import static org.pipekrylov.internal.solver.notation.PrimeField.add;
import static org.pipekrylov.internal.solver.notation.PrimeField.multiply;
import static org.pipekrylov.internal.solver.notation.PrimeField.scrambled;
import static org.pipekrylov.internal.solver.notation.PrimeField.subtract;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Statement.Assignment;

/**
 * Runs a text as it is written, in a {@link PrimeField}, on a small random system that is always the same. A root, a
 * size and a comparison have no meaning there, and are stood in for by functions that give equal results for equal
 * arguments. So is a parameter, whose value must not matter.
 */
public final class ExactRun {
    public static final int ROWS = 47;

    /** More than the deepest pipeline takes to fill, beyond those that a text tells apart. */
    private static final int ITERATIONS = 12;

    private static final int[] DIAGONALS = {0, 1, ROWS - 1, 7, ROWS - 7};
    private static final long[] ZEROS = new long[ROWS];

    private final Program program;

    /** Each value has an entry for each row, or one if it is a scalar. None is ever changed. */
    private final Map<String, long[]> values = new HashMap<>();

    private final long[][] entries = new long[2][ROWS * DIAGONALS.length];
    private final Deque<long[]> flights = new ArrayDeque<>();
    private final List<List<Long>> iterates = new ArrayList<>();
    private long[] rightHandSide = random(1);
    private long[] banked = ZEROS;
    private boolean replacing;
    private @Nullable Statement wrongReplacement;
    private int iteration;

    /** Runs a program's start. */
    public ExactRun(Program program) {
        this.program = program;
        for (int place = 0; place < entries[0].length; place++) {
            int row = place / DIAGONALS.length;
            int column = (row + DIAGONALS[place % DIAGONALS.length]) % ROWS;
            int position = program.symmetric() && column < row ? column * ROWS + row : row * ROWS + column;
            entries[0][place] = scrambled(-1, position);
            entries[1][place] = scrambled(-2, position);
        }
        program.vectors().forEach(name -> values.put(name, ZEROS));
        program.parameters().keySet().forEach(name -> values.put(name, new long[] {scrambled(-3, name.hashCode())}));
        values.put(Program.RESIDUAL, rightHandSide);
        values.put(Program.SHADOW, random(2));
        program.start().forEach(this::run);
    }

    /** {@return for how many iterations a program is followed} */
    public static int iterationsFor(Program program) {
        return ITERATIONS + Guards.longest(program.loop());
    }

    /** {@return whether two programs have the same iterates and residual norms, with replacement and without} */
    public static boolean sameIterates(Program one, Program other) {
        int iterations = iterationsFor(one);
        List<List<Long>> expected = new ExactRun(one).iterates(iterations);
        return expected.equals(new ExactRun(other).iterates(iterations))
                && expected.equals(new ExactRun(other).replacing().iterates(iterations));
    }

    /** {@return whether a text stops by the norm of an r that is certainly not the residual of its x} */
    public static boolean mistakesResidual(Program program) {
        if (program.indexOf(Statement.Check.class) >= 0 || program.usesRootsOrSizes()) {
            return false;
        }
        ExactRun run = new ExactRun(program);
        run.iterates(iterationsFor(program));
        long[] product = run.apply(Operator.MATRIX, run.value(Program.SOLUTION));
        return !Arrays.equals(
                run.value(Program.RESIDUAL), combine(Expression.Kind.SUBTRACT, run.rightHandSide, product));
    }

    /** {@return whether, after the start, a vector is some operators applied to another, or to zero} */
    public boolean holds(String name, List<Operator> innermostFirst, @Nullable String operand) {
        long[] product = operand == null ? ZEROS : value(operand);
        for (Operator operator : innermostFirst) {
            product = apply(operator, product);
        }
        return Arrays.equals(value(name), product);
    }

    /** {@return this run, which is to replace in every iteration} */
    ExactRun replacing() {
        replacing = true;
        return this;
    }

    /** {@return the first statement of a replacement that has changed its vector} */
    @Nullable
    Statement wrongReplacement() {
        return wrongReplacement;
    }

    /** {@return x and the squared norm at each check, or at the end of each iteration} */
    List<List<Long>> iterates(int count) {
        boolean checks = program.indexOf(Statement.Check.class) >= 0;
        for (; iteration < count; iteration++) {
            program.loop().forEach(this::run);
            if (!checks) {
                note(dot(Program.RESIDUAL, Program.RESIDUAL));
            }
        }
        return iterates;
    }

    private void run(Statement statement) {
        if (statement instanceof Assignment assignment) {
            values.put(assignment.name(), assigned(assignment));
        } else if (statement instanceof Statement.Reduce reduce) {
            long[] sums = reduce.dots().stream()
                    .mapToLong(dot -> dot(dot.left(), dot.right()))
                    .toArray();
            if (reduce.blocking()) {
                assign(reduce.sums(), sums);
            } else {
                flights.add(sums);
            }
        } else if (statement instanceof Statement.End end && iteration >= end.lag()) {
            assign(end.sums(), flights.remove());
        } else if (statement instanceof Statement.Check check) {
            note(evaluate(check.residualSquared())[0]);
        } else if (statement instanceof Statement.Replace replace && replacing) {
            replace.body().forEach(each -> replace((Assignment) each));
        }
    }

    /** A vector that only replacements assign is meant to change, as is one that a pipeline has not yet filled. */
    private void replace(Assignment statement) {
        long[] before = value(statement.name());
        run(statement);
        if (wrongReplacement == null
                && !Arrays.equals(before, ZEROS)
                && program.lastAssignment(statement.name(), program.loop().size()) >= 0
                && !Arrays.equals(before, value(statement.name()))) {
            wrongReplacement = statement;
        }
    }

    private long[] assigned(Assignment assignment) {
        if (assignment instanceof Statement.Scalar scalar) {
            return evaluate(scalar.value());
        } else if (assignment instanceof Statement.Update update) {
            return update.value().isZero() ? ZEROS : evaluate(update.value());
        } else if (assignment instanceof Statement.Product product) {
            return apply(product.operator(), value(product.operand()));
        } else if (assignment instanceof Statement.Shadow shadow) {
            return random(2 + shadow.index());
        }
        long[] x = value(Program.SOLUTION);
        long[] product = apply(Operator.MATRIX, x);
        rightHandSide = each(ROWS, row -> subtract(rightHandSide[row], product[row]));
        banked = each(ROWS, row -> add(banked[row], x[row]));
        values.put(Program.SOLUTION, ZEROS);
        return rightHandSide;
    }

    private long[] evaluate(Expression value) {
        return switch (value.kind()) {
            case NAME -> value(value.text());
            case NUMBER ->
                values.computeIfAbsent(value.text(), digits -> new long[] {PrimeField.of(Double.parseDouble(digits))});
            case CHOICE -> evaluate(value.operand(evaluate(value.operand(0))[0] % 2 == 1 ? 1 : 2));
            case CALL ->
                new long[] {
                    value.calls(Program.FIRST)
                            ? (iteration < Guards.iterations(value) ? 1 : 0)
                            : scrambled(value.text().hashCode(), evaluate(value.operand(0))[0])
                };
            case NEGATE -> combine(Expression.Kind.SUBTRACT, new long[1], evaluate(value.operand(0)));
            default -> combine(value.kind(), evaluate(value.operand(0)), evaluate(value.operand(1)));
        };
    }

    private static long[] combine(Expression.Kind kind, long[] left, long[] right) {
        long[] result = new long[Math.max(left.length, right.length)];
        for (int row = 0; row < result.length; row++) {
            long a = left[left.length == 1 ? 0 : row];
            long b = right[right.length == 1 ? 0 : row];
            result[row] = switch (kind) {
                case ADD -> add(a, b);
                case SUBTRACT -> subtract(a, b);
                case MULTIPLY -> multiply(a, b);
                case DIVIDE -> PrimeField.divide(a, b);
                default -> scrambled(a, b);
            };
        }
        return result;
    }

    private long[] apply(Operator operator, long[] x) {
        long[] matrix = entries[operator.preconditions() ? 1 : 0];
        long[] y = new long[ROWS];
        for (int place = 0; place < matrix.length; place++) {
            int row = place / DIAGONALS.length;
            int column = (row + DIAGONALS[place % DIAGONALS.length]) % ROWS;
            int to = operator.transposed() ? column : row;
            y[to] = add(y[to], multiply(matrix[place], x[operator.transposed() ? row : column]));
        }
        return y;
    }

    private long dot(String left, String right) {
        long sum = 0;
        for (long product : combine(Expression.Kind.MULTIPLY, value(left), value(right))) {
            sum = add(sum, product);
        }
        return sum;
    }

    private void assign(List<String> names, long[] sums) {
        for (int place = 0; place < sums.length; place++) {
            values.put(names.get(place), new long[] {sums[place]});
        }
    }

    private void note(long residualSquared) {
        List<Long> iterate = new ArrayList<>(List.of(residualSquared));
        for (long entry : combine(Expression.Kind.ADD, banked, value(Program.SOLUTION))) {
            iterate.add(entry);
        }
        iterates.add(iterate);
    }

    /** A sum is zero until its first reduction has ended. */
    private long[] value(String name) {
        return values.getOrDefault(name, new long[1]);
    }

    private static long[] random(int seed) {
        return each(ROWS, row -> scrambled(seed, row));
    }

    private static long[] each(int count, IntToLongFunction entry) {
        long[] vector = new long[count];
        Arrays.setAll(vector, entry);
        return vector;
    }
}
