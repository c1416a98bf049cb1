package org.pipekrylov.internal.solver.preconditioner;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.SLICE;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.spmv.SparseKernel;

/** Division by the diagonal. C2 vectorises its one loop unaided. */
public final class Jacobi implements RankPreconditioner, SparseKernel {
    public static final PreconditionerKind KIND =
            new PreconditionerKind(Jacobi::new, List.of(), Memory.ofVectors(1), Work.VECTOR_PASSES, Trait.SYMMETRIC);

    private final Rank rank;
    private final VectorLayout layout;
    private final double[] reciprocals;

    public Jacobi(SetupContext context) {
        rank = context.rank();
        layout = context.layout();
        reciprocals = context.symmetric()
                ? reciprocals(requireDiagonal(context, reduceToDefinite(context), "Jacobi"), layout.length())
                : requireReciprocals(context, "Jacobi");
    }

    /**
     * A symmetric matrix may be indefinite, but its preconditioner may not. So this returns the diagonal's sizes. A
     * zero takes the size that eliminating its row's neighbours would leave there, as a constraint's does in a Schur
     * complement. Only an empty row is left with none.
     */
    private static double[] reduceToDefinite(SetupContext context) {
        InputMatrix a = context.matrix();
        double[] diagonal = a.diagonal();
        boolean zeros = false;
        for (int row = 0; row < diagonal.length; row++) {
            diagonal[row] = Math.abs(diagonal[row]);
            zeros |= diagonal[row] == 0;
        }
        if (context.rank().any(zeros)) {
            double[] given = Arrays.copyOf(diagonal, a.localColumns());
            a.halo().fillGhosts(context.rank(), given);
            for (int row = 0; row < diagonal.length; row++) {
                for (int entry = a.rowStart(row); given[row] == 0 && entry < a.rowStart(row + 1); entry++) {
                    double pivot = a.value(entry) == 0 ? 0 : given[a.halo().localIndex(a.column(entry))];
                    diagonal[row] += Math.abs(pivot == 0 ? a.value(entry) : a.value(entry) / pivot * a.value(entry));
                }
            }
        }
        return diagonal;
    }

    /** Multiplies each row by a given factor instead. */
    public Jacobi(SetupContext context, double[] factors) {
        rank = context.rank();
        layout = context.layout();
        reciprocals = ArrayPool.doubles(layout.length());
        System.arraycopy(factors, 0, reciprocals, FIRST, factors.length);
    }

    /** {@return a vector of a diagonal's reciprocals, with 0 where there is none} */
    public static double[] reciprocals(double[] diagonal, int length) {
        double[] reciprocals = ArrayPool.doubles(length);
        for (int row = 0; row < diagonal.length; row++) {
            double reciprocal = 1 / diagonal[row];
            reciprocals[FIRST + row] = Double.isFinite(reciprocal) ? reciprocal : 0;
        }
        return reciprocals;
    }

    /** {@return the system's diagonal} If that has a zero this throws, in the name of a preconditioner. */
    public static double[] requireDiagonal(SetupContext context, double[] diagonal, String name) {
        for (int row = 0; row < diagonal.length; row++) {
            if (!Double.isFinite(1 / diagonal[row])) {
                throw new BadInputException(name + " needs a nonzero diagonal, but row "
                        + Audience.row(context.matrix().userIndex(row)) + " has none; try {--pc auto}");
            }
        }
        return diagonal;
    }

    /** {@return the reciprocals of that} */
    static double[] requireReciprocals(SetupContext context, String name) {
        return reciprocals(
                requireDiagonal(context, context.matrix().diagonal(), name),
                context.layout().length());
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
    public int units() {
        return layout.slices();
    }

    @Override
    public WorkKind kind() {
        return WorkKind.VECTOR_PASSES;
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
