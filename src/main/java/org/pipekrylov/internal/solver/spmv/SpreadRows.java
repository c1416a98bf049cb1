package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.solver.partition.Partition;

/**
 * A rank's rows of a matrix that a preconditioner works on. The columns that the rank owns are counted from 0, and its
 * ghosts follow them. Within a row they come in any order.
 *
 * @param partition of the columns
 * @param ghosts their places, in ascending order
 */
@SuppressWarnings("ArrayRecordComponent")
public record SpreadRows(CompressedRows localRows, Partition partition, int owner, int[] ghosts) {
    /** {@return the number of columns that the rank owns} */
    public int ownColumns() {
        return partition.rows(owner);
    }

    /** {@return the number of columns, ghosts included} */
    public int localColumns() {
        return ownColumns() + ghosts.length;
    }

    public int placeOf(int column) {
        return column < ownColumns() ? partition.first(owner) + column : ghosts[column - ownColumns()];
    }

    /** {@return some rows as a message: for each, its length and the places of its entries} */
    public Message packed(int[] chosen) {
        int entries = Arrays.stream(chosen).map(localRows::length).sum();
        Message parcel = new Message(new int[chosen.length + entries], new double[entries]);
        for (int k = 0, next = 0; k < chosen.length; k++) {
            parcel.ints()[k + next] = localRows.length(chosen[k]);
            for (int entry = localRows.start[chosen[k]]; entry < localRows.start[chosen[k] + 1]; entry++) {
                parcel.doubles()[next++] = localRows.value[entry];
                parcel.ints()[k + next] = placeOf(localRows.column[entry]);
            }
        }
        return parcel;
    }

    /** Appends the rows of such a message, with their places turned into columns. */
    public static void unpack(Message parcel, IntUnaryOperator columnOf, CompressedRows to) {
        to.reserve(parcel.doubles().length);
        for (int at = 0, next = 0; at < parcel.ints().length; to.endRow()) {
            for (int left = parcel.ints()[at++]; left > 0; left--) {
                to.add(columnOf.applyAsInt(parcel.ints()[at++]), parcel.doubles()[next++]);
            }
        }
    }

    /** {@return the product with some rows, whose vectors have their ghosts right after their own entries} */
    public static SparseKernel product(CompressedRows rows) {
        return new SlicedEllpackProduct(rows, VectorLayout.FIRST, row -> VectorLayout.FIRST + row);
    }
}
