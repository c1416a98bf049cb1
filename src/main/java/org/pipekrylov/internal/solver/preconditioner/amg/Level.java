package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.RitzEstimate;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Coarsening;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Diagonal;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.GalerkinProduct;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;
import org.pipekrylov.internal.solver.preconditioner.ilu.SymmetricGaussSeidel;
import org.pipekrylov.internal.solver.spmv.Product;

/** What is made from one level's matrix alone: its products, and its smoother. All ranks build it together. */
final class Level {
    /** The plans of the matrix and of its transpose, whose links an update uses again. */
    record Plans(HaloPlan plain, @Nullable HaloPlan transposed) {}

    private static final int ARNOLDI_STEPS = 6;
    /** Gershgorin's bound for a diagonally dominant matrix. On the finest level it is as good as an estimate. */
    private static final double DOMINANT = 2;
    /** It is made to hold where the mean of the rows' bounds is no more than this. */
    private static final double NEARLY_DOMINANT = 2.2;

    /** The smoother damps the eigenvalues from this share of the largest. */
    private static final double SMOOTHED = 0.2;

    final DistributedMatrix a;
    final Diagonal diagonal;
    /** The finest level has the depth 0. */
    final int depth;

    final boolean convective;
    final Plans plans;
    final Smoother smoother;

    /** The largest eigenvalue of the matrix divided by its diagonal, as far as P's smoothing needs it. */
    private double largest = DOMINANT;

    /**
     * Takes the level above it, unless it is the finest.
     *
     * @param system whether the matrix is the system's own, whose products are there already
     */
    Level(
            SetupContext context,
            DistributedMatrix a,
            Diagonal diagonal,
            @Nullable Level above,
            boolean system,
            @Nullable Plans earlier) {
        Rank rank = context.rank();
        Kernels kernels = context.block().kernels();
        this.a = a;
        this.diagonal = diagonal;
        depth = above == null ? 0 : above.depth + 1;
        convective = (above != null && above.convective) || (!context.symmetric() && Asymmetry.isConvective(rank, a));
        HaloPlan haloPlan = a.halo().orEarlier(rank, earlier == null ? null : earlier.plain);
        HaloPlan transposedPlan = null;
        Product plain = system ? context.block() : new CoarseProduct(rank, a, haloPlan, kernels);
        Product transposed = context.transposed();
        int width = a.localColumns();
        if (!system && context.transposable()) {
            DistributedMatrix mirrored = GalerkinProduct.transposed(rank, a);
            transposedPlan = mirrored.halo().orEarlier(rank, earlier == null ? null : earlier.transposed);
            transposed = new CoarseProduct(rank, mirrored, transposedPlan, kernels);
            width = Math.max(width, mirrored.localColumns());
        }
        plans = new Plans(haloPlan, transposedPlan);
        int length = system ? context.layout().length() : VectorLayout.FIRST + width + VectorLayout.SLICE;
        smoother = convective
                ? new SweepSmoother(
                        rank,
                        plain,
                        transposed,
                        a.rows(),
                        length,
                        SymmetricGaussSeidel.of(rank, a.localRows(), diagonal.values, context.transposable()))
                : polynomial(rank, plain, transposed, length);
    }

    Coarsening.Fine fine(@Nullable NearNullSpace modes) {
        return new Coarsening.Fine(a, diagonal, depth, largest, convective, modes);
    }

    RowFingerprints fingerprints() {
        return new RowFingerprints(a, diagonal.values);
    }

    private Smoother polynomial(Rank rank, Product plain, @Nullable Product transposed, int length) {
        double high = rank.max(diagonal.bound());
        boolean dominant = depth == 0 && rank.totals(diagonal.sumOfBounds())[0] <= NEARLY_DOMINANT * a.size();
        // A coarse row may have nothing on its diagonal, and is then not smoothed.
        double[] reciprocals = Jacobi.reciprocals(dominant ? diagonal.raisedFor(DOMINANT) : diagonal.values, length);
        if (dominant) {
            high = Math.min(high, DOMINANT);
        } else if (high == 0) {
            // Every unknown is a floating piece.
            high = DOMINANT;
        } else {
            high = Math.min(
                    high,
                    Chebyshev.MARGIN
                            * RitzEstimate.of(
                                            rank,
                                            plain,
                                            reciprocals,
                                            a.rows(),
                                            a.halo()::globalIndex,
                                            ARNOLDI_STEPS,
                                            true)
                                    .high());
        }
        if (!(high > 0 && Double.isFinite(high))) {
            throw new UnsuitableException("Multigrid cannot smooth level " + (depth + 1)
                    + " of this matrix, which has no positive eigenvalue; try {--pc auto}");
        }
        largest = depth == 0 ? high : high / Chebyshev.MARGIN;
        return new ChebyshevSmoother(rank, plain, transposed, reciprocals, a.rows(), SMOOTHED * high, high);
    }
}
