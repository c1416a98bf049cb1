package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * The step from one level to the next, as far as a rank holds it.
 *
 * @param restriction the transpose of its rows of Q
 */
public record Coarsening(Transfers transfers, CompressedRows restriction, DistributedMatrix coarse) {
    /** On a mesh, an entry of A meets far fewer pairs of aggregates in P than this, as a mean. */
    private static final double MOST_PAIRS = 100;
    /** And the next level has fewer entries than this many times those of A. */
    private static final double MOST_GROWTH = 2.5;

    /**
     * What is known of a level.
     *
     * @param largest its largest eigenvalue, when it is divided by its diagonal
     * @param modes its near-null vectors, unless that is a constant
     */
    public record Fine(
            DistributedMatrix a,
            Diagonal diagonal,
            int depth,
            double largest,
            boolean convective,
            @Nullable NearNullSpace modes) {}

    /**
     * All ranks call it together. In a graph where every node is near every other, smoothing P would fill the next
     * level, so there it is left out.
     */
    public static Coarsening of(Rank rank, Fine fine) {
        Transfers smoothed = transfers(rank, fine, fine.largest);
        double[] totals = rank.totals(fine.a.entries(), pairs(fine, smoothed.p()));
        if (totals[1] <= MOST_PAIRS * totals[0]) {
            Coarsening step = with(rank, fine, smoothed);
            if ((double) rank.total(step.coarse.entries()) <= MOST_GROWTH * totals[0]) {
                return step;
            }
        }
        return with(rank, fine, transfers(rank, fine, Double.POSITIVE_INFINITY));
    }

    /** {@return the step with given transfers} */
    public static Coarsening with(Rank rank, Fine fine, Transfers transfers) {
        CompressedRows restriction =
                transfers.q().localRows().transposed(transfers.q().localColumns());
        return new Coarsening(
                transfers,
                restriction,
                GalerkinProduct.of(rank, fine.a, fine.diagonal, transfers.p(), restriction, fine.modes));
    }

    private static Transfers transfers(Rank rank, Fine fine, double largest) {
        if (fine.modes != null) {
            return Transfers.nodal(rank, fine.a, fine.diagonal, largest, fine.modes);
        }
        return fine.convective
                ? Transfers.convective(rank, fine.a, fine.diagonal, largest)
                : Transfers.scalar(rank, fine.a, fine.diagonal, fine.depth, largest);
    }

    private static double pairs(Fine fine, DistributedMatrix p) {
        double width = fine.modes == null ? 1 : fine.modes.vectors();
        double pairs = 0;
        CompressedRows weights = p.localRows();
        CompressedRows a = fine.a.localRows();
        for (int row = 0; row < weights.rows(); row++) {
            double aggregates = weights.length(row) / width;
            pairs += a.length(row) * aggregates * aggregates;
        }
        return pairs;
    }
}
