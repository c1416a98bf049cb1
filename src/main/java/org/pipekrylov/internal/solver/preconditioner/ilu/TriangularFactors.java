package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.SparseKernel;

/** The solves with an L that has a unit diagonal, and a U. */
final class TriangularFactors implements RankPreconditioner {
    private final Rank rank;
    private final TriangularSolve[] sweeps;
    private final TriangularSolve @Nullable [] transposedSweeps;

    /** Takes the strict triangles, the reciprocals of U's diagonal, and perhaps earlier ones whose schedule may fit. */
    TriangularFactors(
            Rank rank,
            CompressedRows lower,
            CompressedRows upper,
            double[] reciprocals,
            boolean transposable,
            @Nullable TriangularFactors earlier) {
        this.rank = rank;
        sweeps = pair(lower, row -> 1, upper, row -> reciprocals[row], earlier == null ? null : earlier.sweeps);
        transposedSweeps = transposable
                ? pair(
                        upper.transposed(upper.rows()),
                        row -> reciprocals[row],
                        lower.transposed(lower.rows()),
                        row -> 1,
                        earlier == null ? null : earlier.transposedSweeps)
                : null;
    }

    private static TriangularSolve[] pair(
            CompressedRows lower,
            IntToDoubleFunction ofLower,
            CompressedRows upper,
            IntToDoubleFunction ofUpper,
            TriangularSolve @Nullable [] earlier) {
        return new TriangularSolve[] {
            TriangularSolve.of(lower, true, ofLower, earlier == null ? null : earlier[0]),
            TriangularSolve.of(upper, false, ofUpper, earlier == null ? null : earlier[1])
        };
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

    private void solve(SparseKernel[] pair, double[] in, double[] out) {
        pair[0].apply(in, out, rank, Phase.PRECONDITIONER);
        pair[1].apply(out, out, rank, Phase.PRECONDITIONER);
    }
}
