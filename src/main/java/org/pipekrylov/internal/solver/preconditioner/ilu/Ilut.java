package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.ordering.Transversal;

/**
 * Threshold ILU of a square matrix that one rank has. Large entries are moved to the diagonal, rows and columns are
 * scaled, and the whole is ordered for little fill. For the CG family it is an incomplete Cholesky factorisation
 * instead.
 */
public final class Ilut implements RankPreconditioner {
    public static final Option<Double> DROP_TOLERANCE = Option.of(
                    "drop-tolerance",
                    "X",
                    Double.class,
                    1e-4,
                    "ilut drops entries below X, where the largest in a row is 1. Default: 1e-4.")
            .requiring(drop -> drop >= 0 && drop < 1, "the drop tolerance must be at least 0 and below 1");

    public static final Option<Double> FILL = Option.of(
                    "fill",
                    "X",
                    Double.class,
                    10.0,
                    "ilut's factors have at most X times the matrix's entries. Default: 10.")
            .requiring(fill -> fill >= 1, "the fill limit must be at least 1");

    public static final PreconditionerKind KIND = new PreconditionerKind(
            context -> new Ilut(context, context.matrix().diagonalBlock(), Limits.of(context.options())),
            List.of(DROP_TOLERANCE, FILL),
            Memory.FACTORS,
            Work.TRIANGULAR_SOLVES,
            Trait.SYMMETRIC);

    /**
     * What the elimination may drop.
     *
     * @param fill how many times the matrix's entries the factors may have
     * @param vanishing a pivot no larger than this counts as zero
     */
    public record Limits(double dropTolerance, double fill, double vanishing) {
        /** A pivot of the scaled matrix that is this small is what rounding leaves of zero. */
        public static final double ROUNDING = 1e-15;

        static Limits of(OptionValues options) {
            return new Limits(options.get(DROP_TOLERANCE), options.get(FILL), ROUNDING);
        }
    }

    /** Reading or writing a row through a permutation, with its scale. */
    private static final int PERMUTING_BYTES = Integer.BYTES + 3 * Double.BYTES;

    private final Rank rank;

    private final TriangularFactors triangles;

    /** By step, the row and the column of the matrix, and their scales. */
    private final int[] rows;

    private final int[] columns;
    private final double[] rowScales;
    private final double[] columnScales;
    private final double[] permuted;

    public Ilut(SetupContext context, CompressedRows a, Limits limits) {
        this(context, new IlutSetup.Stages(context, a, limits).completed());
    }

    Ilut(SetupContext context, Ilutp factors) {
        rank = context.rank();
        Transversal transversal = factors.transversal;
        rows = factors.order;
        columns = factors.pivotColumn;
        rowScales = Arrays.stream(rows)
                .mapToDouble(row -> transversal.rowScales()[row])
                .toArray();
        columnScales = Arrays.stream(columns)
                .mapToDouble(column -> transversal.columnScales()[column])
                .toArray();
        triangles = new TriangularFactors(
                rank,
                context.symmetric() ? symmetricLower(factors) : factors.lower,
                factors.upper,
                factors.reciprocals,
                context.transposable(),
                null);
        permuted = new double[VectorLayout.FIRST + rows.length];
    }

    @Override
    public void apply(double[] in, double[] out) {
        permuteIn(in, rows, rowScales);
        triangles.apply(permuted, permuted);
        permuteOut(out, columns, columnScales);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        permuteIn(in, columns, columnScales);
        triangles.applyTransposed(permuted, permuted);
        permuteOut(out, rows, rowScales);
    }

    private void permuteIn(double[] in, int[] order, double[] scales) {
        for (int step = 0; step < order.length; step++) {
            permuted[VectorLayout.FIRST + step] = scales[step] * in[VectorLayout.FIRST + order[step]];
        }
        rank.worked(Phase.PRECONDITIONER, (double) PERMUTING_BYTES * order.length, 0);
    }

    private void permuteOut(double[] out, int[] order, double[] scales) {
        for (int step = 0; step < order.length; step++) {
            out[VectorLayout.FIRST + order[step]] = scales[step] * permuted[VectorLayout.FIRST + step];
        }
        rank.worked(Phase.PRECONDITIONER, (double) PERMUTING_BYTES * order.length, 0);
    }

    /** Returns the L that makes L U symmetric, which dropping keeps the computed one from doing. */
    private static CompressedRows symmetricLower(Ilutp factors) {
        CompressedRows lower = factors.upper.transposed(factors.upper.rows());
        for (int entry = 0; entry < lower.entries(); entry++) {
            lower.value[entry] *= factors.reciprocals[lower.column[entry]];
        }
        return lower;
    }
}
