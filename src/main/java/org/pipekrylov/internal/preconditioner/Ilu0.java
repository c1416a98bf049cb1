package org.pipekrylov.internal.preconditioner;

import java.util.Arrays;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.operator.CompressedRows;
import org.pipekrylov.internal.operator.LocalRows;

/**
 * Block Jacobi with an incomplete LU factorisation of each rank's own square, without fill (Saad, Iterative Methods for
 * Sparse Linear Systems, section 10.3). The pattern is that of the nonzero entries and the whole diagonal.
 */
public final class Ilu0 {
    /** A pivot this small beside the terms that made it is what rounding leaves of zero. */
    private static final double NEGLIGIBLE = 4 * Math.ulp(1.0);

    private Ilu0() {}

    /**
     * Factors a rank's own square.
     *
     * @param shift added to the size of each diagonal entry, as a share of the largest entry in its row
     * @param transposable whether to prepare solves with the transpose too
     */
    public static RankPreconditioner of(Rank rank, LocalRows rows, double shift, boolean transposable) {
        CompressedRows lower = triangle(rows, true);
        CompressedRows upper = triangle(rows, false);
        return new Triangles(rank, lower, upper, factor(rows, shift, lower, upper), transposable);
    }

    private static CompressedRows triangle(LocalRows rows, boolean lower) {
        int count = 0;
        for (int row = 0; row < rows.count(); row++) {
            for (int entry = rows.start(row); entry < rows.start(row + 1); entry++) {
                count += inTriangle(rows, row, entry, lower) ? 1 : 0;
            }
        }
        CompressedRows triangle = new CompressedRows(rows.count(), count);
        for (int row = 0; row < rows.count(); row++) {
            for (int entry = rows.start(row); entry < rows.start(row + 1); entry++) {
                if (inTriangle(rows, row, entry, lower)) {
                    triangle.add(rows.column(entry), rows.value(entry));
                }
            }
            triangle.endRow();
        }
        return triangle;
    }

    private static boolean inTriangle(LocalRows rows, int row, int entry, boolean lower) {
        int column = rows.column(entry);
        return rows.owns(column) && (lower ? column < row : column > row) && rows.value(entry) != 0;
    }

    /** Turns the triangles into L and U, and returns the reciprocals of U's diagonal. */
    private static double[] factor(LocalRows rows, double shift, CompressedRows lower, CompressedRows upper) {
        double[] reciprocals = new double[rows.count()];
        int[] entryOfColumn = new int[rows.count()];
        Arrays.fill(entryOfColumn, -1);
        for (int row = 0; row < rows.count(); row++) {
            mark(lower, row, entryOfColumn, true);
            mark(upper, row, entryOfColumn, true);
            double pivot = shiftedDiagonal(rows, row, shift);
            double terms = Math.abs(pivot);
            for (int entry = lower.start[row]; entry < lower.start[row + 1]; entry++) {
                int above = lower.column[entry];
                double multiplier = lower.value[entry] * reciprocals[above];
                lower.value[entry] = multiplier;
                for (int k = upper.start[above]; k < upper.start[above + 1]; k++) {
                    int column = upper.column[k];
                    double update = multiplier * upper.value[k];
                    if (column == row) {
                        pivot -= update;
                        terms += Math.abs(update);
                    } else if (entryOfColumn[column] >= 0) {
                        (column < row ? lower : upper).value[entryOfColumn[column]] -= update;
                    }
                }
            }
            if (!(Math.abs(pivot) > NEGLIGIBLE * terms) || !Double.isFinite(1 / pivot)) {
                throw failure(rows, row, Double.isFinite(terms) ? "has a zero pivot" : "overflows", shift);
            }
            reciprocals[row] = 1 / pivot;
            mark(lower, row, entryOfColumn, false);
            mark(upper, row, entryOfColumn, false);
        }
        return reciprocals;
    }

    private static void mark(CompressedRows triangle, int row, int[] entryOfColumn, boolean present) {
        for (int entry = triangle.start[row]; entry < triangle.start[row + 1]; entry++) {
            entryOfColumn[triangle.column[entry]] = present ? entry : -1;
        }
    }

    private static double shiftedDiagonal(LocalRows rows, int row, double shift) {
        double diagonal = 0;
        double largest = 0;
        for (int entry = rows.start(row); entry < rows.start(row + 1); entry++) {
            largest = Math.max(largest, Math.abs(rows.value(entry)));
            diagonal += rows.column(entry) == row ? rows.value(entry) : 0;
        }
        // An empty row takes the size of the scaled matrix's largest entry.
        return diagonal + Math.copySign(shift * (largest == 0 ? 1 : largest), diagonal);
    }

    private static IllegalArgumentException failure(LocalRows rows, int row, String what, double shift) {
        String where = "; try ";
        if (rows.reordered()) {
            where = ", in the order and the block that the partition gives it; try the partition by rows, ";
        } else if (!rows.wholeMatrix()) {
            where = ", in the block of rows " + rows.number(0) + " to " + rows.number(rows.count() - 1)
                    + " that one rank factors alone; try fewer ranks, ";
        }
        return new IllegalArgumentException("ILU(0) " + what + " in row " + rows.number(row) + where
                + (shift == 0 ? "a diagonal shift such as 0.01 (--shift)" : "another diagonal shift (--shift)")
                + " or the auto preconditioner");
    }
}
