package org.pipekrylov.internal.solver.workspace;

import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Product;

/**
 * One rank's part in a system A x = b, and in the equation that a method solves for a correction: L A R y = L r, where
 * r is a true residual. The correction is then R y. All ranks use it together.
 */
public interface LinearSystem {
    /** {@return the product with L A R} */
    Product operator();

    /** {@return the product with the transpose of that} */
    Product transposed();

    /** {@return an approximate inverse of L A R} */
    RankPreconditioner preconditioner();

    /** Sets r to b - A x, as exactly as it can. It first makes x what the user would get. */
    void residual(double[] b, double[] x, double[] r);

    /** Turns r into L r, and returns whether that may differ. */
    default boolean toRightHandSide(double[] r) {
        return false;
    }

    /** Turns y into R y. An iteration may call it, so it takes no message. */
    default void toCorrection(double[] y) {}
}
