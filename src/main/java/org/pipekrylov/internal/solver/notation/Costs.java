package org.pipekrylov.internal.solver.notation;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;

/**
 * What an iteration of a text takes with a preconditioner, counted in the statements that run.
 *
 * @param hidden the reductions that do not block
 * @param applications how often each operator is applied
 * @param vectors those that it names, whether they are stored or not
 * @param dots the dot products, with the residual's norm
 */
public record Costs(int reductions, int hidden, Map<Operator, Integer> applications, int vectors, int dots) {
    public static Costs of(Program program) {
        int reductions = 0;
        int hidden = 0;
        int dots = 0;
        Map<Operator, Integer> applications = new EnumMap<>(Operator.class);
        Set<String> names = new HashSet<>();
        for (Liveness.Live live : Liveness.of(program, true).loop()) {
            if (live.statement() instanceof Reduce reduce) {
                reductions++;
                hidden += reduce.blocking() ? 0 : 1;
                dots += (int) reduce.dots().stream()
                        .map(Statement.Dot::operands)
                        .distinct()
                        .count();
            } else if (live.statement() instanceof Statement.Product product) {
                applications.merge(product.operator(), 1, Integer::sum);
            }
            names.addAll(live.statement().reads());
        }
        names.retainAll(program.vectors());
        return new Costs(reductions, hidden, applications, names.size(), dots);
    }

    public int of(Operator operator) {
        return applications.getOrDefault(operator, 0);
    }

    public int products() {
        return of(Operator.MATRIX) + of(Operator.TRANSPOSED_MATRIX);
    }

    public int preconditionerSolves() {
        return of(Operator.PRECONDITIONER) + of(Operator.TRANSPOSED_PRECONDITIONER);
    }
}
