package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.notation.Guards;
import org.pipekrylov.internal.solver.notation.Program;

/**
 * Turns scalar statements into instructions on an array of registers, and runs those without allocating. A statement
 * whose result is not finite gives 0 and marks a breakdown. The iteration can then finish with a sound x, as it must
 * where a half step has solved the system and the next coefficient is 0 / 0.
 */
final class ScalarCode {
    /** The register that counts the iterations from 0. */
    static final int ITERATION = 0;

    /** The register that is not 0 after a breakdown. */
    static final int BREAKDOWN = 1;

    private enum Operation {
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE,
        NEGATE,
        LESS,
        CHOOSE,
        ROOT,
        SIZE,
        ASSIGN
    }

    /** One operation, on up to three registers and into another. */
    record Instruction(Operation operation, int result, int a, int b, int c) {}

    private final Map<String, Integer> registers = new HashMap<>();
    private final List<Double> initial = new ArrayList<>(List.of(0.0, 0.0));
    private final List<Instruction> block = new ArrayList<>();

    static void run(Instruction[] block, double[] registers) {
        for (Instruction each : block) {
            double a = registers[each.a];
            double b = registers[each.b];
            registers[each.result] = switch (each.operation) {
                case ADD -> a + b;
                case SUBTRACT -> a - b;
                case MULTIPLY -> a * b;
                case DIVIDE -> a / b;
                case NEGATE -> -a;
                case LESS -> a < b ? 1 : 0;
                case CHOOSE -> a != 0 ? b : registers[each.c];
                case ROOT -> Math.sqrt(a);
                case SIZE -> Math.abs(a);
                case ASSIGN -> finite(a, registers);
            };
        }
    }

    int register(String name) {
        return registers.computeIfAbsent(name, unknown -> newRegister(0));
    }

    /** Adds a statement to the block that is being written. */
    void assign(String name, Expression value) {
        block.add(new Instruction(Operation.ASSIGN, register(name), evaluate(value), 0, 0));
    }

    /** {@return the register in which the block that is being written leaves a value} */
    int evaluate(Expression value) {
        return switch (value.kind()) {
            case NAME -> register(value.text());
            case NUMBER -> newRegister(Double.parseDouble(value.text()));
            case ADD -> emit(Operation.ADD, value.operands());
            case SUBTRACT -> emit(Operation.SUBTRACT, value.operands());
            case MULTIPLY -> emit(Operation.MULTIPLY, value.operands());
            case DIVIDE -> emit(Operation.DIVIDE, value.operands());
            case NEGATE -> emit(Operation.NEGATE, value.operands());
            case LESS -> emit(Operation.LESS, value.operands());
            case GREATER -> emit(Operation.LESS, List.of(value.operand(1), value.operand(0)));
            case CHOICE -> emit(Operation.CHOOSE, value.operands());
            case CALL ->
                value.calls(Program.FIRST)
                        ? emit(Operation.LESS, ITERATION, newRegister(Guards.iterations(value)), 0)
                        : emit(value.calls("sqrt") ? Operation.ROOT : Operation.SIZE, value.operands());
        };
    }

    /** {@return the block that was being written} The next one starts empty. */
    Instruction[] takeBlock() {
        Instruction[] taken = block.toArray(new Instruction[0]);
        block.clear();
        return taken;
    }

    /** {@return the registers as a start finds them} */
    double[] initialRegisters() {
        return initial.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static double finite(double value, double[] registers) {
        if (Double.isFinite(value)) {
            return value;
        }
        registers[BREAKDOWN] = 1;
        return 0;
    }

    private int emit(Operation operation, List<Expression> operands) {
        int[] from = new int[3];
        for (int place = 0; place < operands.size(); place++) {
            from[place] = evaluate(operands.get(place));
        }
        return emit(operation, from[0], from[1], from[2]);
    }

    private int emit(Operation operation, int a, int b, int c) {
        int result = newRegister(0);
        block.add(new Instruction(operation, result, a, b, c));
        return result;
    }

    private int newRegister(double value) {
        initial.add(value);
        return initial.size() - 1;
    }
}
