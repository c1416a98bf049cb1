package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.RitzEstimate;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.spmv.Routes;
import org.pipekrylov.internal.solver.spmv.SpreadRows;
import org.pipekrylov.internal.solver.spmv.VectorLayout;

/** What is made from one level's matrix alone: its routes, and its smoother. All ranks build it together. */
final class Level {
    private static final int ARNOLDI_STEPS = 6;

    /** Up to here Gershgorin's bound is as good as an estimate: it is that of a diagonally dominant matrix. */
    private static final double TIGHT_BOUND = 2.01;

    private static final int STEPS = 2;

    /** The smoother damps the eigenvalues from this share of the largest. */
    private static final double SMOOTHED = 0.2;

    final Routes haloPlan;
    final @Nullable Routes transposedRoutes;
    final StrengthOfConnection strength;

    /** A bound on the eigenvalues of the matrix, divided by its diagonal. */
    final double largest;

    final ChebyshevSmoother smoother;

    /** The finest level has the depth 0, and the system's own products. */
    Level(SetupContext context, SpreadRows a, int depth, @Nullable VCycle earlier) {
        Rank rank = context.rank();
        haloPlan = Routes.of(rank, a.partition(), a.ghosts(), earlier == null ? null : earlier.haloPlan);
        strength = new StrengthOfConnection(a);
        double[] diagonal = strength.diagonal;
        Product plain = depth == 0 ? context.block() : new CoarseProduct(rank, a, haloPlan);
        Product transposed = context.transposed();
        int width = a.localColumns();
        if (depth > 0 && context.transposable()) {
            SpreadRows mirrored = GalerkinProduct.transposed(rank, a);
            transposedRoutes = Routes.of(
                    rank, a.partition(), mirrored.ghosts(), earlier == null ? null : earlier.transposedRoutes);
            transposed = new CoarseProduct(rank, mirrored, transposedRoutes);
            width = Math.max(width, mirrored.localColumns());
        } else {
            transposedRoutes = null;
        }
        double[] reciprocals = depth == 0
                ? context.agreed(() -> Jacobi.reciprocals(context.matrix(), diagonal, "Multigrid"))
                : reciprocals(diagonal, VectorLayout.FIRST + width);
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
                                                a::placeOf,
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

    /** A coarse row may have nothing on its diagonal, and is then not smoothed. */
    private static double[] reciprocals(double[] diagonal, int length) {
        double[] reciprocals = new double[length];
        for (int row = 0; row < diagonal.length; row++) {
            reciprocals[VectorLayout.FIRST + row] = Double.isFinite(1 / diagonal[row]) ? 1 / diagonal[row] : 0;
        }
        return reciprocals;
    }
}
