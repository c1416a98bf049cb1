package org.pipekrylov.internal.solver.checked;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/** The constant vectors, where they are a null space. All ranks ask together. */
final class ConstantNullSpace {
    /** A mean below this share of the entries' size is what rounding leaves of zero. */
    private static final double ROUNDING = 1e-10;

    private final Rank rank;
    private final LocalSystem system;
    private final double[] sums = new double[2];
    private @Nullable Boolean unreachable;

    ConstantNullSpace(Rank rank, LocalSystem system) {
        this.rank = rank;
        this.system = system;
    }

    /** {@return whether no product has a constant part, because the columns sum to zero too} It uses up two vectors. */
    boolean unreachable(RankWorkspace space, RankVector x, RankVector product) {
        if (unreachable == null) {
            space.random(x, 1);
            system.operator().multiply(x.values, product.values);
            add(product);
            unreachable = Math.abs(sums[0]) <= ROUNDING * sums[1];
        }
        return unreachable;
    }

    /** Makes the next solve do all that the first one did. */
    void forget() {
        unreachable = null;
    }

    /** {@return the norm of a vector's constant part} */
    double normIn(RankVector x) {
        add(x);
        return Math.abs(sums[0]) / Math.sqrt(system.size());
    }

    void removeFrom(RankVector x) {
        add(x);
        double mean = sums[0] / system.size();
        for (int i = VectorLayout.FIRST; i < system.layout().end(); i++) {
            x.values[i] -= mean;
        }
    }

    private void add(RankVector x) {
        Arrays.fill(sums, 0);
        for (int i = VectorLayout.FIRST; i < system.layout().end(); i++) {
            sums[0] += x.values[i];
            sums[1] += Math.abs(x.values[i]);
        }
        rank.sum(sums, sums, sums.length);
    }
}
