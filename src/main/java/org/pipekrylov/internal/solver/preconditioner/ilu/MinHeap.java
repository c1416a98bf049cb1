package org.pipekrylov.internal.solver.preconditioner.ilu;

import java.util.Arrays;

/** Numbers, each with a key, of which the one with the least key comes out first. A number may be in it twice. */
final class MinHeap {
    private double[] keys = new double[64];
    private int[] items = new int[64];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        size = 0;
    }

    double leastKey() {
        return keys[0];
    }

    void add(double key, int item) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            items = Arrays.copyOf(items, 2 * size);
        }
        int hole = size++;
        for (; hole > 0 && keys[(hole - 1) / 2] > key; hole = (hole - 1) / 2) {
            keys[hole] = keys[(hole - 1) / 2];
            items[hole] = items[(hole - 1) / 2];
        }
        keys[hole] = key;
        items[hole] = item;
    }

    int remove() {
        int least = items[0];
        double key = keys[--size];
        int hole = 0;
        for (int child = 1; child < size; hole = child, child = 2 * child + 1) {
            child += child + 1 < size && keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= key) {
                break;
            }
            keys[hole] = keys[child];
            items[hole] = items[child];
        }
        keys[hole] = key;
        items[hole] = items[size];
        return least;
    }
}
