package org.pipekrylov.internal.solver.spmv;

/** A rank's part in multiplying by a distributed matrix. All ranks call it together. */
public interface Product {
    /** Sets y to A x. They must be different vectors, and the ghosts of x are overwritten. */
    void multiply(double[] x, double[] y);
}
