package org.pipekrylov.internal.method;

import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.LocalPreconditioner;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.operator.RowBlock;

/**
 * One rank's share of a prepared system.
 *
 * @param size the rows of the whole matrix
 * @param firstRow the first of its rows in the whole matrix
 * @param exponent the power of two by which the block is divided
 */
public record LocalSystem(
        int size,
        int firstRow,
        Layout layout,
        int exponent,
        RowBlock block,
        Operator transposed,
        LocalPreconditioner preconditioner,
        Kernels kernels) {}
