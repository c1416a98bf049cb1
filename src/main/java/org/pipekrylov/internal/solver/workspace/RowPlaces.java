package org.pipekrylov.internal.solver.workspace;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/**
 * Where the vectors that a process gives to a solve have one rank's rows.
 *
 * @param first the place of its first row, if the others follow that
 * @param scattered the place of each row, if they do not
 */
public record RowPlaces(int rows, int first, @Nullable IntUnaryOperator scattered) {
    public static RowPlaces of(InputMatrix rows) {
        if (!rows.isWhole()) {
            return new RowPlaces(rows.rows(), 0, null);
        }
        return new RowPlaces(rows.rows(), rows.first(), rows.partition().reorders() ? rows::userIndex : null);
    }

    /** Copies the rank's rows of such a vector into one of its own. */
    public void gather(double[] whole, double[] own) {
        gather(whole, own, VectorLayout.FIRST);
    }

    /** Likewise into any array, from a place on. */
    public void gather(double[] whole, double[] own, int start) {
        if (scattered == null) {
            System.arraycopy(whole, first, own, start, rows);
            return;
        }
        for (int row = 0; row < rows; row++) {
            own[start + row] = whole[scattered.applyAsInt(row)];
        }
    }

    /** Copies them back. */
    public void scatter(double[] own, double[] whole) {
        scatter(own, VectorLayout.FIRST, whole);
    }

    /** Likewise from any array. */
    public void scatter(double[] own, int start, double[] whole) {
        if (scattered == null) {
            System.arraycopy(own, start, whole, first, rows);
            return;
        }
        for (int row = 0; row < rows; row++) {
            whole[scattered.applyAsInt(row)] = own[start + row];
        }
    }
}
