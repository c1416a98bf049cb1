package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.Dials;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;

/**
 * Threshold ILU of a square matrix that one rank has. Large entries are moved to the diagonal, rows and columns are
 * scaled, and the whole is ordered for little fill. For the CG family it is an incomplete Cholesky factorisation
 * instead.
 */
public final class Ilut implements RankPreconditioner {
    /**
     * What the elimination may drop, and spend.
     *
     * @param fill how many times the matrix's entries the factors may have
     * @param vanishing a pivot no larger than this counts as zero
     * @param mostWork in multiplications
     */
    public record Limits(double dropTolerance, double fill, double vanishing, double mostWork) {
        /** A pivot of the scaled matrix that is this small is what rounding leaves of zero. */
        public static final double ROUNDING = 1e-15;

        public static Limits of(Dials dials) {
            return new Limits(dials.dropTolerance(), dials.fill(), ROUNDING, Double.POSITIVE_INFINITY);
        }
    }

    /** Reading or writing a row through a permutation, with its scale. */
    private static final int PERMUTING_BYTES = Integer.BYTES + 3 * Double.BYTES;

    private final Rank rank;
    private final Limits rules;
    private final TriangularFactors triangles;

    /** By step, the row and the column of the matrix, and their scales. */
    private final int[] rows;

    private final int[] columns;
    private final double[] rowScales;
    private final double[] columnScales;
    private final double[] permuted;

    public Ilut(SetupContext context, CompressedRows a, Limits rules) {
        rank = context.rank();
        this.rules = rules;
        int size = a.rows();
        Transversal transversal = context.symmetric() ? Transversal.diagonal(a) : MaximumProductMatching.of(a);
        int[] rowOfColumn = new int[size];
        IntStream.range(0, size).forEach(row -> rowOfColumn[transversal.columnOf()[row]] = row);
        rows = ApproximateMinimumDegree.of(a, rowOfColumn);
        Ilutp factors = new Ilutp(a, transversal, rows, rules, context.symmetric());
        columns = factors.pivotColumn;
        rowScales = Arrays.stream(rows)
                .mapToDouble(row -> transversal.rowScales()[row])
                .toArray();
        columnScales = Arrays.stream(columns)
                .mapToDouble(column -> transversal.columnScales()[column])
                .toArray();
        triangles = new TriangularFactors(
                rank,
                context.symmetric() ? mirrored(factors) : factors.lower,
                factors.upper,
                factors.reciprocals,
                context.transposable(),
                null);
        permuted = new double[VectorLayout.FIRST + size];
    }

    @Override
    public void apply(double[] in, double[] out) {
        take(in, rows, rowScales);
        triangles.apply(permuted, permuted);
        give(out, columns, columnScales);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        take(in, columns, columnScales);
        triangles.applyTransposed(permuted, permuted);
        give(out, rows, rowScales);
    }

    @Override
    public RankPreconditioner renewed(SetupContext context) {
        return new Ilut(context, context.matrix().diagonalBlock(), rules);
    }

    private void take(double[] in, int[] order, double[] scales) {
        for (int step = 0; step < order.length; step++) {
            permuted[VectorLayout.FIRST + step] = scales[step] * in[VectorLayout.FIRST + order[step]];
        }
        rank.worked(Phase.PRECONDITIONER, (double) PERMUTING_BYTES * order.length, 0);
    }

    private void give(double[] out, int[] order, double[] scales) {
        for (int step = 0; step < order.length; step++) {
            out[VectorLayout.FIRST + order[step]] = scales[step] * permuted[VectorLayout.FIRST + step];
        }
        rank.worked(Phase.PRECONDITIONER, (double) PERMUTING_BYTES * order.length, 0);
    }

    /** Returns the L that makes L U symmetric, which dropping keeps the computed one from doing. */
    private static CompressedRows mirrored(Ilutp factors) {
        CompressedRows lower = factors.upper.transposed(factors.upper.rows());
        for (int entry = 0; entry < lower.entries(); entry++) {
            lower.value[entry] *= factors.reciprocals[lower.column[entry]];
        }
        return lower;
    }
}
