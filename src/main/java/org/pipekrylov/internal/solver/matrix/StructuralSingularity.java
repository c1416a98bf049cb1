package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.pipekrylov.internal.common.Audience;

/**
 * Why a matrix is singular whatever the values of its nonzero entries.
 *
 * @param cause a sentence that names rows, marked for an {@link Audience}
 */
public record StructuralSingularity(Kind kind, String cause) {
    /** What it means for a solve. */
    public enum Kind {
        /** Some rows are empty, and b is zero there. */
        UNUSED_ROWS,
        /** A row is empty, and b is not zero there. */
        NO_SOLUTION,
        /** Some rows have too few columns between them. */
        CROWDED_ROWS
    }

    private static final String OPENING = "The matrix is structurally singular: ";
    private static final int MOST_NAMED = 5;

    static StructuralSingularity ofEmptyRow(int row, long others) {
        return new StructuralSingularity(
                Kind.UNUSED_ROWS,
                OPENING + "row " + Audience.row(row) + (others == 0 ? " is" : " and " + others + " more are")
                        + " empty.");
    }

    static StructuralSingularity ofLoadedEmptyRow(int row) {
        return new StructuralSingularity(
                Kind.NO_SOLUTION,
                OPENING + "row " + Audience.row(row) + " is empty, and b is not zero there, so there is no solution.");
    }

    /** Takes rows that have one column too few between them, and a column that is left over. */
    static StructuralSingularity ofCrowdedRows(int[] rows, int spareColumn) {
        int named = Math.min(MOST_NAMED, rows.length - 1);
        return new StructuralSingularity(
                Kind.CROWDED_ROWS,
                OPENING + "rows "
                        + Arrays.stream(rows, 0, named).mapToObj(Audience::row).collect(Collectors.joining(", "))
                        + " and "
                        + (named + 1 == rows.length ? Audience.row(rows[named]) : rows.length - named + " more")
                        + " have their nonzero entries in only "
                        + (rows.length == 2 ? "one column" : rows.length - 1 + " columns")
                        + ", and no row is left for column " + Audience.row(spareColumn)
                        + ". So a right-hand side has no solution, or many.");
    }
}
