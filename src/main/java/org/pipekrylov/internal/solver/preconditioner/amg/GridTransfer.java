package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.spmv.SlicedEllpackProduct;
import org.pipekrylov.internal.solver.spmv.SparseKernel;

/** Carries vectors down to the next level by the transpose of P, and up again by P. */
final class GridTransfer {
    /** The next level's vector: its own rows, the ghosts that P needs, and what others contribute to its own rows. */
    final double[] coarse;

    final DistributedMatrix p;

    private final Rank rank;
    private final SparseKernel restriction;
    private final Halo contributions;
    private final int[] targets;
    private final int firstContribution;
    private final CoarseProduct prolongation;

    GridTransfer(Rank rank, DistributedMatrix p, CompressedRows transposed) {
        this.rank = rank;
        this.p = p;
        HaloPlan haloPlan = p.halo();
        targets = haloPlan.requested(rank);
        firstContribution = VectorLayout.FIRST + p.localColumns();
        coarse = new double[firstContribution + targets.length];
        restriction = new SlicedEllpackProduct(transposed);
        contributions = haloPlan.backward(rank, VectorLayout.FIRST + p.ownColumns(), firstContribution);
        prolongation = new CoarseProduct(rank, p, haloPlan);
    }

    void down(double[] fine) {
        rank.count(Counter.SPMVS, 1);
        restriction.apply(fine, coarse, rank, Phase.SPMV);
        contributions.begin(coarse);
        contributions.end(coarse);
        for (int k = 0; k < targets.length; k++) {
            coarse[VectorLayout.FIRST + targets[k]] += coarse[firstContribution + k];
        }
        rank.worked(Phase.VECTOR, 3.0 * Double.BYTES * targets.length, 0);
    }

    void up(double[] fine) {
        prolongation.multiply(coarse, fine);
    }
}
