package org.pipekrylov.internal.solver.transform;

import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.workspace.LinearSystem;

/** A system that is made from another, and is the same in all that it does not override. */
abstract class Transformation implements LinearSystem {
    final LinearSystem inner;

    Transformation(LinearSystem inner) {
        this.inner = inner;
    }

    @Override
    public Product operator() {
        return inner.operator();
    }

    @Override
    public Product transposed() {
        return inner.transposed();
    }

    @Override
    public RankPreconditioner preconditioner() {
        return inner.preconditioner();
    }

    @Override
    public void residual(double[] b, double[] x, double[] r) {
        inner.residual(b, x, r);
    }

    @Override
    public boolean toRightHandSide(double[] r) {
        return inner.toRightHandSide(r);
    }

    @Override
    public void toCorrection(double[] y) {
        inner.toCorrection(y);
    }
}
