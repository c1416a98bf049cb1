package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pipekrylov.internal.solver.kernel.Expression;

/** One step of a method, of one kind of work. It prints as it would be written. */
public sealed interface Statement {
    /** {@return the names whose values it takes} */
    default List<String> reads() {
        return List.of();
    }

    /** {@return the names that have a new value after it} */
    default List<String> writes() {
        return List.of();
    }

    /** A statement that gives one name a value. */
    sealed interface Assignment extends Statement {
        String name();

        @Override
        default List<String> writes() {
            return List.of(name());
        }
    }

    /** A scalar from other scalars. */
    record Scalar(String name, Expression value) implements Assignment {
        @Override
        public List<String> reads() {
            return value.names();
        }

        @Override
        public String toString() {
            return name + " = " + value;
        }
    }

    /** A vector as a sum of multiples of vectors, or zero. Each coefficient is one name or number. */
    record Update(String name, Expression value) implements Assignment {
        /** {@return which of the two factors of a multiple is the vector} */
        public static int vectorFactor(Expression multiple, Predicate<String> isVector) {
            return multiple.operand(0).names().stream().anyMatch(isVector) ? 0 : 1;
        }

        @Override
        public List<String> reads() {
            return value.names();
        }

        @Override
        public String toString() {
            return name + " = " + value;
        }
    }

    /** A product with the matrix, or a preconditioner solve. */
    record Product(String name, Operator operator, String operand) implements Assignment {
        @Override
        public List<String> reads() {
            return List.of(operand);
        }

        @Override
        public String toString() {
            return name + " = " + operator + "(" + operand + ")";
        }
    }

    /** The true residual of x, in a replacement. It may bank x, which then starts again from zero. */
    record Residual(String name) implements Assignment {
        @Override
        public List<String> reads() {
            return List.of(Program.SOLUTION);
        }

        @Override
        public String toString() {
            return name + " = residual(" + Program.SOLUTION + ")";
        }
    }

    /** A further shadow vector, in the start. */
    record Shadow(String name, int index) implements Assignment {
        @Override
        public String toString() {
            return name + " = shadow(" + index + ")";
        }
    }

    /** One dot product of a reduction. */
    record Dot(String name, String left, String right) {
        /** {@return its two vectors, in an order that does not depend on how they were written} */
        public List<String> operands() {
            return left.compareTo(right) <= 0 ? List.of(left, right) : List.of(right, left);
        }

        @Override
        public String toString() {
            return name + " = dot(" + left + ", " + right + ")";
        }
    }

    /** Dot products that are summed together. Unless it blocks, they are known only after its {@link End}. */
    record Reduce(List<Dot> dots, boolean blocking) implements Statement {
        public List<String> sums() {
            return dots.stream().map(Dot::name).toList();
        }

        @Override
        public List<String> reads() {
            List<String> operands = new ArrayList<>();
            for (Dot dot : dots) {
                operands.add(dot.left);
                operands.add(dot.right);
            }
            return operands;
        }

        @Override
        public List<String> writes() {
            return blocking ? sums() : List.of();
        }

        @Override
        public String toString() {
            return (blocking ? "" : "begin ") + dots.stream().map(Dot::toString).collect(Collectors.joining(", "));
        }
    }

    /** The wait for the sums of a reduction that began so many iterations ago. Until there is one, it does nothing. */
    record End(List<String> sums, int lag) implements Statement {
        @Override
        public List<String> writes() {
            return sums;
        }

        @Override
        public String toString() {
            return "end " + sums.get(0) + (lag == 0 ? "" : " after " + lag);
        }
    }

    /** What is computed afresh in the iterations in which a replacement is due. */
    record Replace(List<Statement> body) implements Statement {
        @Override
        public List<String> writes() {
            return body.stream().flatMap(each -> each.writes().stream()).toList();
        }

        @Override
        public String toString() {
            return "replace " + body.stream().map(Statement::toString).collect(Collectors.joining(", "));
        }
    }

    /** The end of an iteration, at which x is an iterate and the solve may stop. */
    record Check(Expression residualSquared) implements Statement {
        @Override
        public List<String> reads() {
            List<String> names = new ArrayList<>(residualSquared.names());
            names.add(Program.SOLUTION);
            return names;
        }

        @Override
        public String toString() {
            return "check " + residualSquared;
        }
    }
}
