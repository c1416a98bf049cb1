package org.pipekrylov.internal.solver.transform;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.workspace.LinearSystem;
import org.pipekrylov.internal.solver.workspace.LocalSystem;

/**
 * A system with its rows in like units, which a method solves where a few large rows hide the others in the plain
 * residual. That is D A for the weights D, or S A S for their roots S if it must stay symmetric.
 */
public final class RowScaling extends Transformation {
    /** The diagonal matrices on the two sides of a map, with null for the identity. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Sides(double @Nullable [] left, double @Nullable [] right) {
        Sides transposed() {
            return new Sides(right, left);
        }
    }

    private final Rank rank;
    private final VectorLayout layout;
    private final Sides sides;
    private final double[] scratch;
    private final Product operator;
    private final Product transposed;
    private final RankPreconditioner preconditioner;

    /** Scales a system that has the rows of a prepared one. */
    public RowScaling(Rank rank, LocalSystem prepared, LinearSystem inner) {
        super(inner);
        this.rank = rank;
        layout = prepared.layout();
        boolean symmetric = prepared.properties().symmetric();
        double[] weights =
                symmetric ? Arrays.stream(prepared.weights()).map(Math::sqrt).toArray() : prepared.weights();
        double[] sizes = Arrays.stream(weights).map(weight -> 1 / weight).toArray();
        scratch = new double[layout.length()];
        sides = new Sides(weights, symmetric ? weights : null);
        operator = between(sides, inner.operator());
        transposed = between(sides.transposed(), inner.transposed());
        preconditioner = between(new Sides(symmetric ? sizes : null, sizes), inner.preconditioner());
    }

    /** {@return by what factor the sizes of a system's rows differ} All ranks ask together. */
    public static double spread(Rank rank, LocalSystem prepared) {
        var weights = Arrays.stream(
                        prepared.weights(),
                        VectorLayout.FIRST,
                        prepared.layout().end())
                .summaryStatistics();
        double[] range = rank.maxima(weights.getMax(), -weights.getMin());
        return range[0] / -range[1];
    }

    /** {@return the most that the norm of D r can be, over that of the method's residual} All ranks ask together. */
    public double leverage() {
        return sides.right == null
                ? 1
                : rank.max(Arrays.stream(sides.right).max().orElse(0));
    }

    @Override
    public Product operator() {
        return operator;
    }

    @Override
    public Product transposed() {
        return transposed;
    }

    @Override
    public RankPreconditioner preconditioner() {
        return preconditioner;
    }

    @Override
    public boolean toRightHandSide(double[] r) {
        inner.toRightHandSide(r);
        times(sides.left, r, r);
        return true;
    }

    @Override
    public void toCorrection(double[] y) {
        times(sides.right, y, y);
        inner.toCorrection(y);
    }

    private Product between(Sides outer, Product map) {
        return (x, y) -> {
            map.multiply(times(outer.right, x, scratch), y);
            times(outer.left, y, y);
        };
    }

    /** A method that has no preconditioner applies none, and so has the scaling for one. */
    private RankPreconditioner between(Sides outer, RankPreconditioner inverse) {
        Product plain = between(outer, (Product) inverse::apply);
        Product mirrored = between(outer.transposed(), (Product) inverse::applyTransposed);
        return inverse.equals(RankPreconditioner.NONE)
                ? inverse
                : new RankPreconditioner() {
                    @Override
                    public void apply(double[] in, double[] out) {
                        plain.multiply(in, out);
                    }

                    @Override
                    public void applyTransposed(double[] in, double[] out) {
                        mirrored.multiply(in, out);
                    }
                };
    }

    /** Returns a diagonal matrix times x, which is in out unless it is x itself. */
    private double[] times(double @Nullable [] diagonal, double[] x, double[] out) {
        if (diagonal == null) {
            return x;
        }
        for (int i = VectorLayout.FIRST, end = layout.end(); i < end; i++) {
            out[i] = diagonal[i] * x[i];
        }
        rank.worked(Phase.VECTOR, 3.0 * Double.BYTES * layout.rows(), 0);
        return out;
    }
}
