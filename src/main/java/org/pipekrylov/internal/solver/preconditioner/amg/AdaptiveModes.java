package org.pipekrylov.internal.solver.preconditioner.amg;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.RowRandom;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;

/**
 * Finds near-null vectors that a cycle lacks, by solving A x = 0 with it: what it cannot remove is left (Brezina and
 * others, Adaptive smoothed aggregation, 2004). In a slender solid those are bending modes, which within an aggregate
 * are rotations.
 */
final class AdaptiveModes {
    /** Steps of conjugate gradients for each vector. */
    private static final int STEPS = 6;
    /** More vectors repay a second set-up if a cycle leaves more than this share of such an error's energy. */
    private static final double SLOW = 0.82;

    private final Rank rank;
    private final Level level;
    private final RankPreconditioner cycle;
    private final int end;
    /** The smoother's vectors, which are free between cycles. The second is A times the first. */
    private final double[] factor;

    private final double[] product;

    private AdaptiveModes(Rank rank, Level level, RankPreconditioner cycle) {
        this.rank = rank;
        this.level = level;
        this.cycle = cycle;
        end = FIRST + level.a.rows();
        factor = level.smoother.x;
        product = level.smoother.scratch;
    }

    /** {@return so many vectors, or none if the cycle of a level is good as it is} All ranks call it together. */
    static List<double[]> of(Rank rank, Level level, RankPreconditioner cycle, int count) {
        AdaptiveModes search = new AdaptiveModes(rank, level, cycle);
        List<double[]> found = new ArrayList<>();
        while (found.size() < count) {
            double[] x = search.start(found.size());
            double left = search.relax(x);
            // If less than nothing is left, or more than all, the matrix is not definite.
            if (!(left > (found.isEmpty() ? SLOW : 0) && left < 1)) {
                return List.of();
            }
            found.add(x);
        }
        return found;
    }

    /** Returns the response to random loads, in which the softest modes are the largest. */
    private double[] start(int seed) {
        double[] x = ArrayPool.doubles(end);
        for (int row = 0; row < level.a.rows(); row++) {
            double random = RowRandom.of(seed, level.a.userIndex(row));
            x[FIRST + row] = (random - 0.5) * Math.sqrt(Math.abs(level.diagonal.values[row]));
        }
        cycle.apply(x, x);
        return x;
    }

    /** Takes the steps, and then a plain cycle. Returns the share of the energy that this has left. */
    private double relax(double[] x) {
        multiply(x);
        double[] r = Arrays.copyOf(product, end);
        double[] z = ArrayPool.doubles(end);
        double[] p = ArrayPool.doubles(end);
        double gamma = Double.POSITIVE_INFINITY;
        for (int step = 0; step < STEPS; step++) {
            cycle.apply(r, z);
            double next = dot(r, z);
            PlainLoops.add(z, next / gamma, p, p, FIRST, end);
            gamma = next;
            multiply(p);
            double alpha = gamma / dot(p, product);
            PlainLoops.add(x, -alpha, p, x, FIRST, end);
            PlainLoops.add(r, -alpha, product, r, FIRST, end);
        }
        double before = dot(x, r);
        cycle.apply(r, z);
        PlainLoops.add(x, -1, z, x, FIRST, end);
        multiply(x);
        return dot(x, product) / before;
    }

    private void multiply(double[] x) {
        System.arraycopy(x, FIRST, factor, FIRST, end - FIRST);
        level.smoother.multiply(false);
    }

    private double dot(double[] x, double[] y) {
        return rank.totals(PlainLoops.dot(x, y, FIRST, end))[0];
    }
}
