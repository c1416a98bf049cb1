package org.pipekrylov.value;

import java.util.Locale;

/** A preconditioner, applied on the right where the method has a side. Later releases may add more. */
public enum Preconditioner {
    /** None. The default once a method is named. */
    NONE,
    /** Division by the diagonal. */
    JACOBI,
    /** Incomplete LU without fill, of each rank's own square block. It weakens as ranks are added. */
    ILU0,
    /** Threshold ILU of each rank's own square block, after matching, scaling and ordering. It needs no diagonal. */
    ILUT,
    /**
     * A Chebyshev polynomial in the matrix over its diagonal: products, and no reduction. It needs a definite matrix.
     */
    CHEBYSHEV,
    /** Multigrid by smoothed aggregation, across the ranks, for diffusion, convection and elasticity. */
    AMG,
    /** One of the others, found by giving each a growing budget. The default unless a method is named. */
    AUTO,
    /** Restricted additive Schwarz: ILU(0) of each rank's rows and one layer of its neighbours'. It takes a halo. */
    SCHWARZ,
    /** The complete sparse factorisation of the whole matrix, with pivoting. One rank computes and applies it. */
    LU;

    /** {@return the name on the command line, such as {@code ilu0}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
