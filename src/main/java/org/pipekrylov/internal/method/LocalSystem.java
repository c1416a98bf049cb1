package org.pipekrylov.internal.method;

import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.operator.RowBlock;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.preconditioner.LocalPreconditioner;

/**
 * One rank's share of a prepared system.
 *
 * @param firstPlace that of its first row in the partition
 * @param exponent the power of two by which the block is divided
 */
public record LocalSystem(
        Partition partition,
        int firstPlace,
        Layout layout,
        int exponent,
        RowBlock block,
        Operator transposed,
        LocalPreconditioner preconditioner,
        Kernels kernels) {
    /** {@return the rows of the whole matrix} */
    int size() {
        return partition.end(partition.ranks() - 1);
    }

    /** {@return the user's number for one of this rank's rows} */
    int rowAt(int row) {
        return partition.rowAt(firstPlace + row);
    }
}
