package org.pipekrylov.internal.preconditioner;

import static org.pipekrylov.internal.operator.Layout.FIRST;
import static org.pipekrylov.internal.operator.Layout.SLICE;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.LocalRows;
import org.pipekrylov.internal.operator.Piece;

/** Division by the diagonal. C2 vectorises its one loop unaided. */
public final class Jacobi implements LocalPreconditioner, Piece {
    private final Rank rank;
    private final Layout layout;
    private final double[] reciprocals;

    public Jacobi(Rank rank, LocalRows rows) {
        this.rank = rank;
        this.layout = rows.layout();
        this.reciprocals = new double[layout.length()];
        for (int row = 0; row < rows.count(); row++) {
            double diagonal = 0;
            for (int entry = rows.start(row); entry < rows.start(row + 1); entry++) {
                diagonal += rows.column(entry) == row ? rows.value(entry) : 0;
            }
            if (!Double.isFinite(1 / diagonal)) {
                throw new IllegalArgumentException("Jacobi needs a nonzero diagonal, but row " + rows.number(row)
                        + " has none; try ILU(0) with a diagonal shift, or no preconditioner");
            }
            reciprocals[FIRST + row] = 1 / diagonal;
        }
    }

    @Override
    public void apply(double[] in, double[] out) {
        rank.lap(Phase.VECTOR);
        rank.count(Count.PRECONDITIONER_SOLVES, 1);
        apply(in, out, rank, Phase.PRECONDITIONER);
        rank.lap(Phase.PRECONDITIONER);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        apply(in, out);
    }

    @Override
    public int units() {
        return layout.slices();
    }

    @Override
    public double bytes() {
        return 3.0 * Double.BYTES * layout.rows();
    }

    @Override
    public void apply(double[] in, double[] out, int fromUnit, int toUnit) {
        for (int i = FIRST + SLICE * fromUnit, end = FIRST + SLICE * toUnit; i < end; i++) {
            out[i] = in[i] * reciprocals[i];
        }
    }
}
