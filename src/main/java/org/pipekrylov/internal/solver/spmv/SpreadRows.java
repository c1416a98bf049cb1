package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.solver.partition.Partition;

/**
 * A rank's rows of a matrix that a preconditioner works on. The columns that the rank owns are counted from 0, and its
 * ghosts follow them. Within a row they come in any order.
 *
 * @param owners of the columns
 * @param ghosts their places, in ascending order
 */
@SuppressWarnings("ArrayRecordComponent")
public record SpreadRows(CompressedRows rows, Partition owners, int rank, int[] ghosts) {
    /** {@return the number of columns that the rank owns} */
    public int own() {
        return owners.rows(rank);
    }

    /** {@return the number of columns, ghosts included} */
    public int width() {
        return own() + ghosts.length;
    }

    public int placeOf(int column) {
        return column < own() ? owners.first(rank) + column : ghosts[column - own()];
    }

    /** {@return some rows as a message: for each, its length and the places of its entries} */
    public Message packed(int[] chosen) {
        int entries = Arrays.stream(chosen).map(rows::length).sum();
        Message parcel = new Message(new int[chosen.length + entries], new double[entries]);
        for (int k = 0, next = 0; k < chosen.length; k++) {
            parcel.ints()[k + next] = rows.length(chosen[k]);
            for (int entry = rows.start[chosen[k]]; entry < rows.start[chosen[k] + 1]; entry++) {
                parcel.doubles()[next++] = rows.value[entry];
                parcel.ints()[k + next] = placeOf(rows.column[entry]);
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
