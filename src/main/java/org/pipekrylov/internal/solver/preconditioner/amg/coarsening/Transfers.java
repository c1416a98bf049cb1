package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * A rank's rows of the matrices that join a level to the next: the prolongation P, and Q, whose transpose restricts.
 * They have the same pattern, and are the same unless convection dominates.
 *
 * @param modes the next level's near-null vectors, unless that is a constant
 */
public record Transfers(DistributedMatrix p, DistributedMatrix q, @Nullable NearNullSpace modes) {
    /**
     * Jacobi's step damps the upper three quarters of a spectrum best with this weight, over the largest eigenvalue.
     */
    private static final double DAMPING = 4.0 / 3;
    /** Of the strength of an entry, on the finest level. It halves with each further one. */
    private static final double THRESHOLD = 0.08;
    /** Long rows have small entries, so the threshold is also at most this over their length. */
    private static final double OF_TYPICAL_ENTRY = 0.55;
    /** Under convection, a strong entry has this share of its row's strongest, so that aggregates follow the flow. */
    private static final double OF_STRONGEST = 0.25;

    /** So it has between nodes, where the norms of blocks are too alike for a threshold on their size. */
    private static final double OF_STRONGEST_BLOCK = 0.3;

    /**
     * {@return those of smoothed aggregation} All ranks call these together.
     *
     * @param largest the matrix's largest eigenvalue, when it is divided by its diagonal
     */
    static Transfers scalar(Rank rank, DistributedMatrix a, Diagonal diagonal, int depth, double largest) {
        double threshold =
                Math.min(Math.scalb(THRESHOLD, -depth), OF_TYPICAL_ENTRY * a.size() / (double) rank.total(a.entries()));
        StrengthOfConnection strength = new StrengthOfConnection(rank, a, diagonal, threshold, 0);
        Prolongation prolongation =
                new Prolongation(a, strength, new Aggregates(rank, a, strength, /* boxes= */ true, 1));
        DistributedMatrix p = prolongation.smoothedBy(a.localRows(), diagonal.values, DAMPING / largest);
        return new Transfers(p, p, null);
    }

    /** {@return those in which Q is smoothed by the transpose (Sala and Tuminaro, 2008)} Its tails reach upstream. */
    static Transfers convective(Rank rank, DistributedMatrix a, Diagonal diagonal, double largest) {
        MirroredMatrix both = MirroredMatrix.of(rank, a, diagonal.values);
        StrengthOfConnection strength = new StrengthOfConnection(
                rank, both.larger(), new Diagonal(both.larger().localRows()), 0, OF_STRONGEST);
        Prolongation prolongation = new Prolongation(
                both.larger(), strength, new Aggregates(rank, both.larger(), strength, /* boxes= */ false, 1));
        return new Transfers(
                prolongation.smoothedBy(both.plain(), diagonal.values, DAMPING / largest),
                prolongation.smoothedBy(both.transposed(), diagonal.values, DAMPING / largest),
                null);
    }

    /** {@return those that aggregate whole nodes, and keep some near-null vectors} */
    static Transfers nodal(Rank rank, DistributedMatrix a, Diagonal diagonal, double largest, NearNullSpace modes) {
        NodeMatrix nodes = new NodeMatrix(rank, a, diagonal, modes);
        StrengthOfConnection strength = new StrengthOfConnection(
                rank, nodes.norms, new Diagonal(nodes.norms.localRows()), 0, OF_STRONGEST_BLOCK);
        TentativeProlongation tentative = new TentativeProlongation(
                rank,
                a,
                diagonal,
                modes,
                nodes,
                new Aggregates(rank, nodes.norms, strength, /* boxes= */ true, modes.vectors()));
        DistributedMatrix p = NodalProlongation.of(
                tentative,
                a.localRows(),
                row -> nodes.isolated[row] || strength.dense(nodes.nodeOf[row])
                        ? 0
                        : DAMPING / largest / diagonal.values[row]);
        return new Transfers(p, p, tentative.coarseModes());
    }
}
