package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Guards;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.matrix.SparseMatrix;

/** Runs a classical text one statement at a time, with a new array for each. It is the plain twin of a {@link Plan}. */
final class PlainInterpreter {
    private final SparseMatrix a;
    private final boolean jacobi;
    private final Map<String, double[]> values = new HashMap<>();
    private int iteration;

    private PlainInterpreter(SparseMatrix a, boolean jacobi) {
        this.a = a;
        this.jacobi = jacobi;
    }

    /** {@return x after each of some iterations} */
    static List<double[]> iterates(Program program, SparseMatrix a, double[] b, boolean jacobi, int iterations) {
        PlainInterpreter plain = new PlainInterpreter(a, jacobi);
        program.vectors().forEach(name -> plain.values.put(name, new double[b.length]));
        plain.values.putAll(Map.of("r", b, "r0", b));
        program.start().forEach(plain::run);
        List<double[]> iterates = new ArrayList<>();
        for (; plain.iteration < iterations; plain.iteration++) {
            program.loop().forEach(plain::run);
            iterates.add(plain.values.get("x"));
        }
        return iterates;
    }

    private void run(Statement statement) {
        if (statement instanceof Statement.Scalar scalar) {
            values.put(scalar.name(), new double[] {entry(Guards.in(scalar.value(), iteration), 0)});
        } else if (statement instanceof Statement.Update update) {
            values.put(
                    update.name(),
                    rows().mapToDouble(row -> entry(update.value(), row)).toArray());
        } else if (statement instanceof Statement.Product product) {
            double[] in = values.get(product.operand());
            values.put(
                    product.name(),
                    product.operator().preconditions()
                            ? rows().mapToDouble(row -> in[row] / (jacobi ? a.get(row, row) : 1))
                                    .toArray()
                            : a.multiply(in));
        } else {
            for (Statement.Dot dot : ((Statement.Reduce) statement).dots()) {
                double[] left = values.get(dot.left());
                double[] right = values.get(dot.right());
                values.put(dot.name(), new double[] {
                    rows().mapToDouble(row -> left[row] * right[row]).sum()
                });
            }
        }
    }

    private double entry(Expression value, int row) {
        return switch (value.kind()) {
            case NAME -> values.get(value.text())[values.get(value.text()).length == 1 ? 0 : row];
            case NUMBER -> Double.parseDouble(value.text());
            case NEGATE -> -entry(value.operand(0), row);
            case ADD -> entry(value.operand(0), row) + entry(value.operand(1), row);
            case SUBTRACT -> entry(value.operand(0), row) - entry(value.operand(1), row);
            case MULTIPLY -> entry(value.operand(0), row) * entry(value.operand(1), row);
            case DIVIDE -> entry(value.operand(0), row) / entry(value.operand(1), row);
            default -> throw new AssertionError(value);
        };
    }

    private IntStream rows() {
        return IntStream.range(0, a.rows());
    }
}
