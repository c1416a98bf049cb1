package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.RitzEstimate;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.GalerkinProduct;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.StrengthOfConnection;
import org.pipekrylov.internal.solver.spmv.Product;

/** What is made from one level's matrix alone: its halo plan, and its smoother. All ranks build it together. */
final class Level {
    private static final int ARNOLDI_STEPS = 6;

    /** Up to here Gershgorin's bound is as good as an estimate: it is that of a diagonally dominant matrix. */
    private static final double TIGHT_BOUND = 2.01;

    private static final int STEPS = 2;

    /** The smoother damps the eigenvalues from this share of the largest. */
    private static final double SMOOTHED = 0.2;

    final HaloPlan haloPlan;
    final @Nullable HaloPlan transposedHaloPlan;
    final StrengthOfConnection strength;

    /** A bound on the eigenvalues of the matrix, divided by its diagonal. */
    final double largest;

    final ChebyshevSmoother smoother;

    /** The finest level has the depth 0, and the system's own products. */
    Level(SetupContext context, DistributedMatrix a, int depth, @Nullable VCycle earlier) {
        Rank rank = context.rank();
        haloPlan = a.halo().orEarlier(rank, earlier == null ? null : earlier.haloPlan);
        strength = new StrengthOfConnection(a);
        double[] diagonal = strength.diagonal;
        Product plain = depth == 0 ? context.block() : new CoarseProduct(rank, a, haloPlan);
        Product transposed = context.transposed();
        int width = a.localColumns();
        if (depth > 0 && context.transposable()) {
            DistributedMatrix mirrored = GalerkinProduct.transposed(rank, a);
            transposedHaloPlan = mirrored.halo().orEarlier(rank, earlier == null ? null : earlier.transposedHaloPlan);
            transposed = new CoarseProduct(rank, mirrored, transposedHaloPlan);
            width = Math.max(width, mirrored.localColumns());
        } else {
            transposedHaloPlan = null;
        }
        // A coarse row may have nothing on its diagonal, and is then not smoothed.
        double[] reciprocals = depth == 0
                ? context.agreed(() -> Jacobi.requireReciprocals(context, diagonal, "Multigrid"))
                : Jacobi.reciprocals(diagonal, VectorLayout.FIRST + width);
        double bound = rank.max(strength.bound);
        largest = depth == 0 && bound <= TIGHT_BOUND
                ? bound
                : Math.min(
                        bound,
                        Chebyshev.MARGIN
                                * RitzEstimate.of(
                                                rank,
                                                plain,
                                                reciprocals,
                                                a.ownColumns(),
                                                a.halo()::globalIndex,
                                                ARNOLDI_STEPS,
                                                true)
                                        .high());
        if (!(largest > 0 && Double.isFinite(largest))) {
            throw new UnsuitableException("Multigrid cannot smooth level " + (depth + 1)
                    + " of this matrix, which has no positive eigenvalue; try {--pc auto}");
        }
        smoother = new ChebyshevSmoother(
                rank, plain, transposed, reciprocals, a.ownColumns(), SMOOTHED * largest, largest, STEPS);
    }
}
