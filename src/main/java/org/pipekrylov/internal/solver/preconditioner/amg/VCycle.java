package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Transfers;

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

    VCycle(Level level, Kept kept, RankPreconditioner next) {
        plans = level.plans;
        smoother = level.smoother;
        this.kept = kept;
        this.next = next;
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
        transfer.down(smoother.scratch);
        if (transpose) {
            next.applyTransposed(transfer.coarse, transfer.coarse);
        } else {
            next.apply(transfer.coarse, transfer.coarse);
        }
        transfer.addTo(smoother.x);
        smoother.improve(transpose, in, out);
    }
}
