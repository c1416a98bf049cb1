package org.pipekrylov.value;

import java.util.Locale;

/** A Krylov method. Later releases may add more. */
public enum Method {
    /** Pipelined BiCGStab: two reductions an iteration, each hidden behind a product. */
    P_BICGSTAB,
    /** BiCGStab: three blocking reductions an iteration. */
    BICGSTAB,
    /** Communication-avoiding BiCGStab: two blocking reductions an iteration. */
    CA_BICGSTAB,
    /** Improved BiCGStab: one blocking reduction an iteration. It keeps the transposed matrix too. */
    IBICGSTAB,
    /** Pipelined IBiCGStab: one reduction an iteration, hidden behind three products. */
    P_IBICGSTAB,
    /** s-step BiCGStab: one blocking reduction for s iterations, at twice the products. */
    S_STEP_BICGSTAB,
    /** Conjugate gradients, for symmetric positive definite matrices: two blocking reductions an iteration. */
    CG,
    /** Chronopoulos and Gear's CG, for the same matrices: one blocking reduction an iteration. */
    CG_CG,
    /** Pipelined CG, for the same matrices: one hidden reduction an iteration. */
    P_CG,
    /** Pipelined conjugate residuals, for symmetric matrices: one hidden reduction an iteration. */
    P_CR,
    /** Restarted GMRES: two blocking reductions an iteration. */
    GMRES,
    /** Pipelined GMRES: one hidden reduction an iteration. */
    P1_GMRES,
    /** GMRES with a deep pipeline: one reduction an iteration, hidden behind several iterations. */
    PL_GMRES,
    /** Pipelined BiCGSafe: one reduction an iteration, hidden behind one of its two products. */
    P_BICGSAFE,
    /**
     * Pipelined predict-and-recompute CG, for positive definite matrices: one reduction, hidden behind two products.
     */
    P_PR_CG,
    /** CG with a deep pipeline, for the same matrices: one reduction an iteration, hidden behind several iterations. */
    PL_CG,
    /** BiCGStab with a deep pipeline: two reductions an iteration, each hidden behind one to three products. */
    PL_BICGSTAB,
    /** MINRES, for symmetric matrices, which may be indefinite: two blocking reductions an iteration. */
    MINRES,
    /** Flexible GMRES, for a preconditioner that varies: two blocking reductions an iteration. */
    FGMRES,
    /** One of the others, chosen to suit the matrix, the preconditioner and the ranks. The default. */
    AUTO;

    /** {@return the name on the command line, such as {@code p-bicgstab}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
