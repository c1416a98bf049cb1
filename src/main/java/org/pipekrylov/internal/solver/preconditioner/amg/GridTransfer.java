package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.spmv.LocalProduct;

/** Carries vectors down to the next level by the transpose of one matrix, and up again by another. */
final class GridTransfer {
    /** The next level's vector: its own rows, the ghosts that the matrices need, and what others contribute. */
    final double[] coarse;

    private final Rank rank;
    private final LocalProduct restriction;
    private final Halo contributions;
    private final int[] targets;
    private final int firstContribution;
    private final CoarseProduct prolongation;

    /** Takes a prolongation, and a restriction with a row for each of its local indices. */
    GridTransfer(Rank rank, DistributedMatrix p, HaloPlan haloPlan, CompressedRows r, Kernels kernels) {
        this.rank = rank;
        targets = haloPlan.requested(rank);
        firstContribution = VectorLayout.FIRST + p.localColumns();
        coarse = new double[firstContribution + targets.length + VectorLayout.SLICE];
        restriction = new LocalProduct(r, p.rows(), kernels);
        contributions = haloPlan.backward(rank, VectorLayout.FIRST + p.ownColumns(), firstContribution);
        prolongation = new CoarseProduct(rank, p, haloPlan, kernels);
    }

    void down(double[] fine) {
        rank.count(Counter.SPMVS, 1);
        restriction.apply(fine, coarse, rank);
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
