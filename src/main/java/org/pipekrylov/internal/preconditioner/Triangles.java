package org.pipekrylov.internal.preconditioner;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.operator.CompressedRows;
import org.pipekrylov.internal.operator.Piece;

/** The solves with an L that has a unit diagonal, and a U. */
final class Triangles implements RankPreconditioner {
    private final Rank rank;
    private final Piece[] sweeps;
    private final Piece @Nullable [] transposedSweeps;

    /** Takes the strict triangles, and the reciprocals of U's diagonal. */
    Triangles(Rank rank, CompressedRows lower, CompressedRows upper, double[] reciprocals, boolean transposable) {
        this.rank = rank;
        sweeps = new Piece[] {
            new Substitution(lower, true, row -> 1), new Substitution(upper, false, row -> reciprocals[row])
        };
        transposedSweeps = transposable
                ? new Piece[] {
                    new Substitution(upper.transposed(upper.rows()), true, row -> reciprocals[row]),
                    new Substitution(lower.transposed(lower.rows()), false, row -> 1)
                }
                : null;
    }

    @Override
    public void apply(double[] in, double[] out) {
        solve(sweeps, in, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        if (transposedSweeps == null) {
            throw new IllegalStateException("the transposed factors were not prepared");
        }
        solve(transposedSweeps, in, out);
    }

    private void solve(Piece[] pair, double[] in, double[] out) {
        pair[0].apply(in, out, rank, Phase.PRECONDITIONER);
        pair[1].apply(out, out, rank, Phase.PRECONDITIONER);
    }
}
