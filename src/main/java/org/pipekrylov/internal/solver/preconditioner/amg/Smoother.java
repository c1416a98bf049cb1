package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.spmv.Product;

/** Damps the errors on one level that the next cannot represent. */
abstract class Smoother {
    /** The iterate, which has room for ghosts, and a vector that is free between the calls here. */
    final double[] x;

    final double[] scratch;

    private final Product a;
    private final @Nullable Product transposed;
    /** Takes the scratch vector from a right-hand side. */
    final VectorSweep subtraction;

    /** Takes the level's products, and the length of the vectors that they need. */
    Smoother(Rank rank, Product a, @Nullable Product transposed, int rows, int length) {
        this.a = a;
        this.transposed = transposed;
        x = ArrayPool.doubles(length);
        scratch = ArrayPool.doubles(length);
        subtraction = VectorSweep.of(rank, rows, 3, (b, ax, from, to) -> PlainLoops.add(b, -1, ax, ax, from, to));
    }

    /** Smooths from zero, and leaves the residual in the scratch vector. */
    abstract void fromZero(boolean transpose, double[] rightHandSide);

    /** Smooths the iterate again, into a vector that may be the right-hand side. */
    abstract void improve(boolean transpose, double[] rightHandSide, double[] out);

    /** Sets the scratch vector to the matrix, or its transpose, times the iterate. */
    final void multiply(boolean transpose) {
        (transpose ? Objects.requireNonNull(transposed, "the transpose was not prepared") : a).multiply(x, scratch);
    }
}
