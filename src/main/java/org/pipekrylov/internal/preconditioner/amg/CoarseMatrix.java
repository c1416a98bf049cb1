package org.pipekrylov.internal.preconditioner.amg;

import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Piece;
import org.pipekrylov.internal.operator.Product;
import org.pipekrylov.internal.operator.Routes;
import org.pipekrylov.internal.operator.SpreadRows;

/** The product with a coarse level's matrix. A vector has its ghosts right after its own rows. */
final class CoarseMatrix implements Product {
    private final Rank rank;
    private final Halo halo;
    private final Piece rows;

    CoarseMatrix(Rank rank, SpreadRows a, Routes routes) {
        this.rank = rank;
        halo = routes.halo(Layout.FIRST + a.own());
        rows = SpreadRows.product(a.rows());
    }

    @Override
    public void multiply(double[] x, double[] y) {
        rank.count(Count.SPMVS, 1);
        halo.begin(x);
        halo.end(x);
        rows.apply(x, y, rank, Phase.SPMV);
    }
}
