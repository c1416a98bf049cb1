package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.Expression;
import org.pipekrylov.internal.solver.kernel.Expression.Kind;
import org.pipekrylov.internal.solver.notation.Statement.Update;

/** An update in a start or a replacement, one term at a time. A pass would cost more to compile than it could save. */
final class PlainUpdate implements Step {
    private final int out;
    private final int[] terms;
    private final int[] coefficients;

    /** Adds the coefficients to the block of scalars that is being written, which must run first. */
    PlainUpdate(Update update, Set<String> vectors, Storage storage, ScalarCode scalars) {
        out = storage.arrayOf(update.name());
        Map<Integer, Expression> byArray = new LinkedHashMap<>();
        collect(update.value(), Expression.ONE, vectors, storage, byArray);
        List<Integer> arrays = new ArrayList<>(byArray.keySet());
        // The term that is overwritten goes first.
        arrays.sort((one, other) -> Boolean.compare(other == out, one == out));
        terms = arrays.stream().mapToInt(Integer::intValue).toArray();
        coefficients = arrays.stream()
                .mapToInt(array -> scalars.evaluate(byArray.getOrDefault(array, Expression.ZERO)))
                .toArray();
    }

    @Override
    public void run(RankState state) {
        Vector result = state.vectors[out];
        if (terms.length == 0) {
            state.space.zero(result);
        }
        for (int term = 0; term < terms.length; term++) {
            double coefficient = state.registers[coefficients[term]];
            if (term > 0) {
                state.space.add(result, coefficient, state.vectors[terms[term]], result);
            } else if (coefficient != 1 || terms[0] != out) {
                state.space.scale(coefficient, state.vectors[terms[0]], result);
            }
        }
    }

    private static void collect(
            Expression value, Expression factor, Set<String> vectors, Storage storage, Map<Integer, Expression> terms) {
        if (value.kind() == Kind.NAME) {
            terms.merge(storage.arrayOf(value.text()), factor, (one, other) -> Expression.of(Kind.ADD, one, other));
        } else if (value.kind() == Kind.MULTIPLY) {
            int vector = Update.vectorFactor(value, vectors::contains);
            Expression both = Expression.of(Kind.MULTIPLY, factor, value.operand(1 - vector));
            collect(value.operand(vector), both, vectors, storage, terms);
        } else {
            for (int place = 0; place < value.operands().size(); place++) {
                boolean minus = value.kind() == Kind.NEGATE || (value.kind() == Kind.SUBTRACT && place == 1);
                Expression signed = minus ? Expression.of(Kind.NEGATE, factor) : factor;
                collect(value.operand(place), signed, vectors, storage, terms);
            }
        }
    }
}
