package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Transfers;
import org.pipekrylov.internal.solver.spmv.VectorSweep;

/** A V-cycle from one level down: smooth, correct from the next level, and smooth again in the same way. */
final class VCycle implements RankPreconditioner {
    /**
     * What an update keeps of a level, for as long as its matrix stays like the one that this was made from.
     *
     * @param transposed the transfer of the transposed cycle, if that is needed
     * @param modes the level's own
     */
    record Kept(
            Transfers transfers,
            GridTransfer plain,
            GridTransfer transposed,
            @Nullable NearNullSpace modes,
            RowFingerprints fingerprints) {}

    final Level.Plans plans;
    final Kept kept;
    final RankPreconditioner next;

    private final Smoother smoother;
    private final VectorSweep correction;

    VCycle(Rank rank, int rows, Level level, Kept kept, RankPreconditioner next) {
        plans = level.plans;
        smoother = level.smoother;
        this.kept = kept;
        this.next = next;
        double[] x = smoother.x;
        double[] t = smoother.scratch;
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

    private void cycle(boolean transpose, double[] in, double[] out) {
        GridTransfer transfer = transpose ? kept.transposed : kept.plain;
        smoother.fromZero(transpose, in);
        smoother.residual(transpose, in);
        transfer.down(smoother.scratch);
        if (transpose) {
            next.applyTransposed(transfer.coarse, transfer.coarse);
        } else {
            next.apply(transfer.coarse, transfer.coarse);
        }
        transfer.up(smoother.scratch);
        correction.run(3, 0);
        smoother.improve(transpose, in, out);
    }
}
