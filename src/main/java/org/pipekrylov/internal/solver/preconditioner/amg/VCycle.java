package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.spmv.VectorSweep;

/** A V-cycle from one level down: smooth, correct from the next level, and smooth again by the same polynomial. */
final class VCycle implements RankPreconditioner {
    final HaloPlan haloPlan;
    final @Nullable HaloPlan transposedHaloPlan;
    final GridTransfer transfer;
    final RankPreconditioner next;

    private final ChebyshevSmoother smoother;
    private final VectorSweep residual;
    private final VectorSweep correction;
    private double[] b = {};

    VCycle(Rank rank, int rows, Level level, GridTransfer transfer, RankPreconditioner next) {
        haloPlan = level.haloPlan;
        transposedHaloPlan = level.transposedHaloPlan;
        smoother = level.smoother;
        this.transfer = transfer;
        this.next = next;
        double[] x = smoother.x;
        double[] t = smoother.scratch;
        residual =
                new VectorSweep(rank, new VectorLayout(rows, 0), (from, to) -> PlainLoops.add(b, -1, t, t, from, to));
        correction =
                new VectorSweep(rank, new VectorLayout(rows, 0), (from, to) -> PlainLoops.add(x, 1, t, x, from, to));
    }

    @Override
    public void apply(double[] in, double[] out) {
        cycle(false, in, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        cycle(true, in, out);
    }

    @Override
    public RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return SmoothedAggregation.updated(context, this);
    }

    private void cycle(boolean transpose, double[] in, double[] out) {
        b = in;
        smoother.fromZero(transpose, in);
        smoother.multiply(transpose);
        residual.run(3, 0);
        transfer.down(smoother.scratch);
        if (transpose) {
            next.applyTransposed(transfer.coarse, transfer.coarse);
        } else {
            next.apply(transfer.coarse, transfer.coarse);
        }
        transfer.up(smoother.scratch);
        correction.run(3, 0);
        smoother.improve(transpose, out);
    }
}
