package org.pipekrylov.internal.solver.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.spmv.LocalProduct;
import org.pipekrylov.internal.solver.spmv.Product;

/**
 * The product with a coarse level's matrix. A vector has its ghosts right after its own rows, and then room for a
 * slice.
 */
final class CoarseProduct implements Product {
    private final Rank rank;
    private final Halo halo;
    private final LocalProduct rows;

    CoarseProduct(Rank rank, DistributedMatrix a, HaloPlan haloPlan, Kernels kernels) {
        this.rank = rank;
        halo = haloPlan.forward(rank, VectorLayout.FIRST + a.ownColumns());
        rows = new LocalProduct(a.localRows(), a.localColumns(), kernels);
    }

    @Override
    public void multiply(double[] x, double[] y) {
        rank.count(Counter.SPMVS, 1);
        halo.begin(x);
        halo.end(x);
        rows.apply(x, y, rank);
    }
}
