package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Product;

/** One step with an approximate inverse that each rank applies alone. */
final class SweepSmoother extends Smoother {
    private final RankPreconditioner inverse;
    private final VectorSweep addition;

    SweepSmoother(
            Rank rank, Product a, @Nullable Product transposed, int rows, int length, RankPreconditioner inverse) {
        super(rank, a, transposed, rows, length);
        this.inverse = inverse;
        addition = VectorSweep.of(rank, rows, 3, (step, out, from, to) -> PlainLoops.add(x, 1, step, out, from, to));
    }

    @Override
    void fromZero(boolean transpose, double[] rightHandSide) {
        solve(transpose, rightHandSide, x);
        residual(transpose, rightHandSide);
    }

    @Override
    void improve(boolean transpose, double[] rightHandSide, double[] out) {
        residual(transpose, rightHandSide);
        solve(transpose, scratch, scratch);
        addition.run(scratch, out);
    }

    private void residual(boolean transpose, double[] rightHandSide) {
        multiply(transpose);
        subtraction.run(rightHandSide, scratch);
    }

    private void solve(boolean transpose, double[] in, double[] out) {
        if (transpose) {
            inverse.applyTransposed(in, out);
        } else {
            inverse.apply(in, out);
        }
    }
}
