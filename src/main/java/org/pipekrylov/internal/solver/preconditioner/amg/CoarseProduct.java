package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.SlicedEllpackProduct;
import org.pipekrylov.internal.solver.spmv.SparseKernel;

/** The product with a coarse level's matrix. A vector has its ghosts right after its own rows. */
final class CoarseProduct implements Product {
    private final Rank rank;
    private final Halo halo;
    private final SparseKernel rows;

    CoarseProduct(Rank rank, DistributedMatrix a, HaloPlan haloPlan) {
        this.rank = rank;
        halo = haloPlan.forward(rank, VectorLayout.FIRST + a.ownColumns());
        rows = new SlicedEllpackProduct(a.localRows());
    }

    @Override
    public void multiply(double[] x, double[] y) {
        rank.count(Counter.SPMVS, 1);
        halo.begin(x);
        halo.end(x);
        rows.apply(x, y, rank, Phase.SPMV);
    }
}
