package org.pipekrylov.internal.solver.notation.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.internal.solver.notation.Names;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;

/** A text's reduction as the workspace has it: with names of its own, and each dot product once. */
final class Sums {
    /** Its place among the method's reductions. */
    final int index;

    final List<Dot> distinct;

    private final Map<List<String>, String> byOperands = new HashMap<>();

    /** For each of the text's dot products, its sum and its register. */
    private final String[] sums;

    private final int[] registers;

    Sums(int index, Reduce reduce, Names names, ScalarCode scalars) {
        this.index = index;
        this.distinct = Fusion.distinct(reduce);
        distinct.forEach(
                dot -> byOperands.put(dot.operands(), names.fresh(dot.name()).intern()));
        sums = reduce.dots().stream().map(this::nameOf).toArray(String[]::new);
        registers = reduce.sums().stream().mapToInt(scalars::register).toArray();
    }

    String nameOf(Dot dot) {
        return Objects.requireNonNull(byOperands.get(dot.operands()));
    }

    List<String> names() {
        return distinct.stream().map(this::nameOf).toList();
    }

    /** Copies the sums of the reduction's last end into their registers. */
    void fetch(RankState state) {
        Reduction reduction = state.reductions[index];
        for (int place = 0; place < sums.length; place++) {
            state.registers[registers[place]] = reduction.get(sums[place]);
        }
    }
}
