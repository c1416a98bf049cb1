package org.pipekrylov.internal.solver.transform;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.workspace.LinearSystem;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * A system whose rows sum to zero, with the solution of mean zero. Its operator stays as it is, so an iteration takes
 * no further reduction.
 */
public final class ConstantNullSpace extends Transformation {
    /** A mean below this share of the entries' size is what rounding leaves of zero. */
    private static final double ROUNDING = 1e-10;

    /** The sums of a vector's entries, and of their sizes. */
    private record Sums(double signed, double absolute) {}

    private final Rank rank;
    private final int size;
    private final int end;

    /** Wraps a system that has the rows of a prepared one. */
    public ConstantNullSpace(Rank rank, LocalSystem prepared, LinearSystem inner) {
        super(inner);
        this.rank = rank;
        size = prepared.size();
        end = prepared.layout().end();
    }

    @Override
    public void residual(double[] b, double[] x, double[] r) {
        double mean = sums(x).signed / size;
        for (int i = VectorLayout.FIRST; i < end; i++) {
            x[i] -= mean;
        }
        inner.residual(b, x, r);
    }

    /** {@return whether a vector has no constant part but for rounding} */
    public boolean isOrthogonalTo(double[] vector) {
        Sums sums = sums(vector);
        return Math.abs(sums.signed) <= ROUNDING * sums.absolute;
    }

    /** {@return the norm of a vector's constant part} */
    public double normIn(double[] vector) {
        return Math.abs(sums(vector).signed) / Math.sqrt(size);
    }

    /**
     * Makes b sum to zero, or zero if all that is left is rounding.
     *
     * @param weights one over each row's share in what is taken, or null to take the mean
     */
    public void removeFrom(double[] b, double @Nullable [] weights) {
        double[] shares = new double[end];
        Arrays.setAll(shares, i -> weights == null ? 1 : 1 / weights[i]);
        double all = sums(shares).signed;
        Sums before = sums(b);
        subtract(before.signed / all, shares, b);
        // The second time takes the rounding error of the first.
        subtract(sums(b).signed / all, shares, b);
        if (sums(b).absolute <= Math.ulp(before.absolute)) {
            Arrays.fill(b, 0);
        }
    }

    private void subtract(double factor, double[] shares, double[] b) {
        PlainLoops.add(b, -factor, shares, b, VectorLayout.FIRST, end);
    }

    private Sums sums(double[] vector) {
        double[] sums = new double[2];
        for (int i = VectorLayout.FIRST; i < end; i++) {
            sums[0] += vector[i];
            sums[1] += Math.abs(vector[i]);
        }
        rank.sum(sums, sums, sums.length);
        return new Sums(sums[0], sums[1]);
    }
}
