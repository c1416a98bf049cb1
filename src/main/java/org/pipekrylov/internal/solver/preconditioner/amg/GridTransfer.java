package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.spmv.CompressedRows;
import org.pipekrylov.internal.solver.spmv.Routes;
import org.pipekrylov.internal.solver.spmv.SparseKernel;
import org.pipekrylov.internal.solver.spmv.SpreadRows;
import org.pipekrylov.internal.solver.spmv.VectorLayout;

/** Carries vectors down to the next level by the transpose of P, and up again by P. */
final class GridTransfer {
    /** The next level's vector: its own rows, the ghosts that P needs, and what others contribute to its own rows. */
    final double[] coarse;

    final SpreadRows p;

    private final Rank rank;
    private final SparseKernel restriction;
    private final Halo contributions;
    private final int[] targets;
    private final int firstContribution;
    private final CoarseProduct prolongation;

    GridTransfer(Rank rank, SpreadRows p, CompressedRows transposed) {
        this.rank = rank;
        this.p = p;
        Routes haloPlan = new Routes(rank, p.partition(), p.ghosts());
        targets = haloPlan.requested();
        firstContribution = VectorLayout.FIRST + p.localColumns();
        coarse = new double[firstContribution + targets.length];
        restriction = SpreadRows.product(transposed);
        contributions = haloPlan.backward(VectorLayout.FIRST + p.ownColumns(), firstContribution);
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
