package org.pipekrylov.internal.solver.workspace;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.common.ArrayPool;

/**
 * The arrays of one rank's vectors, by number. An iteration swaps vectors and hands them to loops by those numbers,
 * since storing a reference would mark the collector's card table, whose cache lines all ranks share.
 */
final class VectorTable {
    private static final double[] NONE = {};

    private final IntArrayList free = new IntArrayList();
    private double[][] arrays = new double[16][];
    private int used;

    /** {@return the arrays, until the next is added} */
    double[][] arrays() {
        return arrays;
    }

    /** {@return the number of a new array} */
    int add(int length) {
        double[] array = ArrayPool.doubles(length);
        int slot = free.isEmpty() ? used++ : free.popInt();
        if (slot == arrays.length) {
            arrays = Arrays.copyOf(arrays, 2 * slot);
        }
        arrays[slot] = array;
        return slot;
    }

    void remove(RankVector vector) {
        arrays[vector.slot] = NONE;
        free.addInt(vector.slot);
        vector.slot = -1;
    }
}
