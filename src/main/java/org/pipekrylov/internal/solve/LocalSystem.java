package org.pipekrylov.internal.solve;

import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.kernel.Kernels;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.preconditioner.RankPreconditioner;

/**
 * One rank's share of a prepared system.
 *
 * @param size the rows of the whole matrix
 * @param rows gives the user's number for each of this rank's rows
 * @param indices gives where the vectors of a solve have it
 * @param exponent the power of two by which the block is divided
 */
public record LocalSystem(
        int size,
        IntUnaryOperator rows,
        IntUnaryOperator indices,
        Layout layout,
        int exponent,
        Operator block,
        Operator transposed,
        RankPreconditioner preconditioner,
        Kernels kernels) {
    static final LocalSystem EMPTY = new LocalSystem(
            0,
            row -> row,
            row -> row,
            new Layout(0, 0),
            0,
            Operator.ABSENT,
            Operator.ABSENT,
            RankPreconditioner.NONE,
            Kernels.SCALAR);

    int indexOf(int row) {
        return indices.applyAsInt(row);
    }

    int rowAt(int row) {
        return rows.applyAsInt(row);
    }
}
