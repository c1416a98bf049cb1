package org.pipekrylov.internal.solver.checked;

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
 * The system with its rows in like units, which a method solves where a few large rows hide the others in the plain
 * residual. That is D A for the weights D, or S A S for their roots S if it must stay symmetric.
 */
final class RowScaling {
    private record Scaled(LocalSystem plain, Product operator, Product transposed, RankPreconditioner preconditioner)
            implements LinearSystem {
        @Override
        public void residual(double[] b, double[] x, double[] r) {
            plain.residual(b, x, r);
        }
    }

    private final Rank rank;
    private final LocalSystem plain;
    private final boolean symmetric;
    private final double[] weights;
    private final double[] sizes;
    private final double[] scratch;

    RowScaling(Rank rank, LocalSystem plain) {
        this.rank = rank;
        this.plain = plain;
        symmetric = plain.properties().symmetric();
        weights = symmetric ? Arrays.stream(plain.weights()).map(Math::sqrt).toArray() : plain.weights();
        sizes = Arrays.stream(weights).map(weight -> 1 / weight).toArray();
        scratch = new double[plain.layout().length()];
    }

    /**
     * {@return what the norm of the method's residual must be multiplied by, at most, to give that of the row-scaled
     * one}
     */
    double largestFactor() {
        return !symmetric ? 1 : rank.max(Arrays.stream(weights).max().orElse(0));
    }

    /** Turns a plain residual into the method's. */
    void scaleResidual(double[] residual) {
        times(weights, residual, residual);
    }

    /** Turns the method's correction into a plain one. */
    void unscaleCorrection(double[] correction, double[] out) {
        times(symmetric ? weights : null, correction, out);
    }

    LinearSystem system() {
        Product block = (x, y) -> {
            plain.operator().multiply(symmetric ? times(weights, x, scratch) : x, y);
            times(weights, y, y);
        };
        Product transposed = (x, y) -> plain.transposed().multiply(times(weights, x, scratch), y);
        RankPreconditioner inverse = plain.preconditioner();
        return new Scaled(
                plain,
                block,
                transposed,
                inverse.equals(RankPreconditioner.NONE)
                        ? inverse
                        : new RankPreconditioner() {
                            @Override
                            public void apply(double[] in, double[] out) {
                                inverse.apply(times(sizes, in, out), out);
                                if (symmetric) {
                                    times(sizes, out, out);
                                }
                            }

                            @Override
                            public void applyTransposed(double[] in, double[] out) {
                                inverse.applyTransposed(in, out);
                                times(sizes, out, out);
                            }
                        });
    }

    private double[] times(double @Nullable [] factors, double[] x, double[] out) {
        for (int i = VectorLayout.FIRST, end = plain.layout().end(); i < end; i++) {
            out[i] = factors == null ? x[i] : factors[i] * x[i];
        }
        rank.worked(Phase.VECTOR, 3.0 * Double.BYTES * plain.layout().rows(), 0);
        return out;
    }
}
