package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;

/**
 * Block Jacobi with an incomplete LU factorisation of each rank's own square, without fill (Saad, Iterative Methods for
 * Sparse Linear Systems, section 10.3). The pattern is that of the nonzero entries and the whole diagonal.
 */
public final class Ilu0 implements RankPreconditioner {
    public static final Option<Double> SHIFT = Option.of(
                    "shift",
                    "X",
                    Double.class,
                    0.0,
                    "Before ilu0 or schwarz factors, move each diagonal entry away from zero by X times the"
                            + " largest entry in its row. Default: 0.")
            .requiring(
                    shift -> shift >= 0 && Double.isFinite(shift), "the diagonal shift must be finite and at least 0");

    public static final PreconditionerKind KIND = new PreconditionerKind(
            Ilu0::of, List.of(SHIFT), Memory.FACTORS, Work.TRIANGULAR_SOLVES, Trait.SYMMETRIC, Trait.DIAGONAL_PIVOTS);

    /** A pivot this small beside the terms that made it is what rounding leaves of zero. */
    private static final double NEGLIGIBLE = 4 * Math.ulp(1.0);

    /** Finding one column in a long row costs about as much as passing so many of its entries. */
    private static final int SEARCH_COST = 16;

    private final double shift;
    private final TriangularFactors triangles;

    /** Factors a rank's own square. The columns of each row must ascend.
     *
     * @param shift added to the size of each diagonal entry, as a share of the largest entry in its row
     * @param transposable whether to prepare solves with the transpose too
     */
    public Ilu0(Rank rank, DistributedMatrix rows, double shift, boolean transposable) {
        this(rank, rows, shift, transposable, null, row -> placeInBlock(rows, row));
    }

    /** Takes factors whose schedule may fit, and for errors a row's number and place, up to the first remedy. */
    Ilu0(
            Rank rank,
            DistributedMatrix rows,
            double shift,
            boolean transposable,
            @Nullable Ilu0 earlier,
            IntFunction<String> place) {
        this.shift = shift;
        int half = rows.entries() / 2;
        CompressedRows lower = new CompressedRows(rows.rows(), half);
        CompressedRows upper = new CompressedRows(rows.rows(), half);
        double[] diagonal = ArrayPool.doubles(rows.rows());
        for (int row = 0; row < diagonal.length; row++) {
            diagonal[row] = split(rows, row, lower, upper);
        }
        triangles = new TriangularFactors(
                rank,
                lower,
                upper,
                factor(rows, lower, upper, diagonal, place),
                transposable,
                earlier == null ? null : earlier.triangles);
    }

    public static Ilu0 of(SetupContext context) {
        return new Ilu0(context.rank(), context.matrix(), context.options().get(SHIFT), context.transposable());
    }

    @Override
    public void apply(double[] in, double[] out) {
        triangles.apply(in, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        triangles.applyTransposed(in, out);
    }

    @Override
    public RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return new Ilu0(
                context.rank(),
                context.matrix(),
                shift,
                context.transposable(),
                this,
                row -> placeInBlock(context.matrix(), row));
    }

    /** Appends a row to the two triangles, and returns its diagonal entry. */
    private static double split(DistributedMatrix rows, int row, CompressedRows lower, CompressedRows upper) {
        int from = rows.rowStart(row);
        int to = rows.rowStart(row + 1);
        lower.reserve(to - from);
        upper.reserve(to - from);
        double diagonal = 0;
        for (int entry = from; entry < to; entry++) {
            int column = rows.column(entry) - rows.first();
            double value = rows.value(entry);
            if (column == row) {
                diagonal = value + 0.0;
            } else if (value != 0 && rows.owns(rows.column(entry))) {
                (column < row ? lower : upper).add(column, value);
            }
        }
        lower.endRow();
        upper.endRow();
        return diagonal;
    }

    /** Turns the triangles into L and U, and the diagonal into the reciprocals of U's, which it returns. */
    private double[] factor(
            DistributedMatrix rows,
            CompressedRows lower,
            CompressedRows upper,
            double[] reciprocals,
            IntFunction<String> place) {
        int[] entryOfColumn = ArrayPool.ints(rows.rows());
        Arrays.fill(entryOfColumn, -1);
        for (int row = 0; row < rows.rows(); row++) {
            mark(lower, row, entryOfColumn, true);
            mark(upper, row, entryOfColumn, true);
            double pivot = shift == 0 ? reciprocals[row] : shifted(rows, row, reciprocals[row], shift);
            double terms = Math.abs(pivot);
            for (int entry = lower.start[row]; entry < lower.start[row + 1]; entry++) {
                int above = lower.column[entry];
                double multiplier = lower.value[entry] * reciprocals[above];
                lower.value[entry] = multiplier;
                boolean dense = upper.length(above) > SEARCH_COST * (lower.length(row) + upper.length(row) + 1L);
                CompressedRows source = dense ? overlap(upper, above, lower, row) : upper;
                int sourceRow = dense ? 0 : above;
                for (int k = source.start[sourceRow]; k < source.start[sourceRow + 1]; k++) {
                    int column = source.column[k];
                    double update = multiplier * source.value[k];
                    if (column == row) {
                        pivot -= update;
                        terms += Math.abs(update);
                    } else if (entryOfColumn[column] >= 0) {
                        (column < row ? lower : upper).value[entryOfColumn[column]] -= update;
                    }
                }
            }
            if (!(Math.abs(pivot) > NEGLIGIBLE * terms) || !Double.isFinite(1 / pivot)) {
                throw new BadInputException("ILU(0) " + (Double.isFinite(terms) ? "has a zero pivot" : "overflows")
                        + " in row " + place.apply(row)
                        + (shift == 0 ? "a diagonal shift such as {--shift 0.01}" : "another {--shift}")
                        + " or {--pc auto}");
            }
            reciprocals[row] = 1 / pivot;
            mark(lower, row, entryOfColumn, false);
            mark(upper, row, entryOfColumn, false);
        }
        return reciprocals;
    }

    /** Returns the entries of a dense row of U that a short row has too. Every row would otherwise pass them all. */
    private static CompressedRows overlap(CompressedRows upper, int dense, CompressedRows lower, int row) {
        CompressedRows shared = new CompressedRows(1, lower.length(row) + 1 + upper.length(row));
        IntConsumer keep = column -> {
            int entry = Arrays.binarySearch(upper.column, upper.start[dense], upper.start[dense + 1], column);
            if (entry >= 0) {
                shared.add(column, upper.value[entry]);
            }
        };
        Arrays.stream(lower.column, lower.start[row], lower.start[row + 1]).forEach(keep);
        keep.accept(row);
        Arrays.stream(upper.column, upper.start[row], upper.start[row + 1]).forEach(keep);
        shared.endRow();
        return shared;
    }

    private static void mark(CompressedRows triangle, int row, int[] entryOfColumn, boolean present) {
        for (int entry = triangle.start[row]; entry < triangle.start[row + 1]; entry++) {
            entryOfColumn[triangle.column[entry]] = present ? entry : -1;
        }
    }

    private static double shifted(DistributedMatrix rows, int row, double diagonal, double shift) {
        double largest = 0;
        for (int entry = rows.rowStart(row); entry < rows.rowStart(row + 1); entry++) {
            largest = Math.max(largest, Math.abs(rows.value(entry)));
        }
        // An empty row takes the size of the scaled matrix's largest entry.
        return diagonal + Math.copySign(shift * (largest == 0 ? 1 : largest), diagonal);
    }

    private static String placeInBlock(DistributedMatrix rows, int row) {
        String where = "; try ";
        if (rows.partition().reorders()) {
            where = ", in the order and the block that the partition gives it; try {--partition rows}, ";
        } else if (rows.rows() < rows.size()) {
            where = ", in the block of rows " + Audience.row(rows.userIndex(0)) + " to "
                    + Audience.row(rows.userIndex(rows.rows() - 1)) + " that one rank factors alone; try fewer ranks, ";
        }
        return Audience.row(rows.userIndex(row)) + where;
    }
}
