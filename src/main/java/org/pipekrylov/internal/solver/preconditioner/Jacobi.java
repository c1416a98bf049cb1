package org.pipekrylov.internal.solver.preconditioner;

import static org.pipekrylov.internal.solver.spmv.VectorLayout.FIRST;
import static org.pipekrylov.internal.solver.spmv.VectorLayout.SLICE;

import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.spmv.LocalRows;
import org.pipekrylov.internal.solver.spmv.SparseKernel;
import org.pipekrylov.internal.solver.spmv.VectorLayout;

/** Division by the diagonal. C2 vectorises its one loop unaided. */
public final class Jacobi implements RankPreconditioner, SparseKernel {
    private final Rank rank;
    private final VectorLayout layout;
    private final double[] reciprocals;

    public Jacobi(Rank rank, LocalRows rows) {
        this.rank = rank;
        this.layout = rows.layout();
        this.reciprocals = reciprocals(rows, rows.diagonal(), "Jacobi");
    }

    /** {@return a vector of a diagonal's reciprocals} If it has a zero this throws, in the name of a preconditioner. */
    public static double[] reciprocals(LocalRows rows, double[] diagonal, String name) {
        double[] reciprocals = new double[rows.layout().length()];
        for (int row = 0; row < diagonal.length; row++) {
            reciprocals[FIRST + row] = 1 / diagonal[row];
            if (!Double.isFinite(reciprocals[FIRST + row])) {
                throw new InputException(name + " needs a nonzero diagonal, but row "
                        + Audience.row(rows.userIndex(row)) + " has none; try {--pc auto}");
            }
        }
        return reciprocals;
    }

    @Override
    public void apply(double[] in, double[] out) {

        apply(in, out, rank, Phase.PRECONDITIONER);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        apply(in, out);
    }

    @Override
    public RankPreconditioner renewed(SetupContext context) {
        return new Jacobi(rank, context.matrix());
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
