package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.Routes;
import org.pipekrylov.internal.solver.spmv.SparseKernel;
import org.pipekrylov.internal.solver.spmv.SpreadRows;
import org.pipekrylov.internal.solver.spmv.VectorLayout;

/** The product with a coarse level's matrix. A vector has its ghosts right after its own rows. */
final class CoarseProduct implements Product {
    private final Rank rank;
    private final Halo halo;
    private final SparseKernel rows;

    CoarseProduct(Rank rank, SpreadRows a, Routes haloPlan) {
        this.rank = rank;
        halo = haloPlan.forward(VectorLayout.FIRST + a.ownColumns());
        rows = SpreadRows.product(a.localRows());
    }

    @Override
    public void multiply(double[] x, double[] y) {
        rank.count(Counter.SPMVS, 1);
        halo.begin(x);
        halo.end(x);
        rows.apply(x, y, rank, Phase.SPMV);
    }
}
