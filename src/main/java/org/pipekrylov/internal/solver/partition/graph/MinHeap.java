package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;

/** A binary heap of the numbers below a bound, with the least key on top. */
public final class MinHeap {
    // Slots count from 1, so that slot 0 means absent.
    private final int[] slotOf;
    private int[] items = new int[64];
    private double[] keys = new double[64];
    private int size;

    public MinHeap(int bound) {
        slotOf = new int[bound];
    }

    public boolean isEmpty() {
        return size == 0;
    }

    int top() {
        return items[1];
    }

    public double topKey() {
        return keys[1];
    }

    /** Adds a number even if it is there already, behind any equal keys on its way up. */
    public void add(int item, double key) {
        int slot = newSlot();
        for (; slot > 1 && keys[slot / 2] > key; slot /= 2) {
            set(slot, items[slot / 2], keys[slot / 2]);
        }
        set(slot, item, key);
    }

    /** Adds a number or changes its key, ahead of any equal keys on its way up. It must not be there twice. */
    void put(int item, double key) {
        int slot = slotOf[item] == 0 ? newSlot() : slotOf[item];
        for (; slot > 1 && keys[slot / 2] >= key; slot /= 2) {
            set(slot, items[slot / 2], keys[slot / 2]);
        }
        siftDown(slot, item, key);
    }

    public int pop() {
        int top = items[1];
        int last = size--;
        siftDown(1, items[last], keys[last]);
        slotOf[top] = 0;
        return top;
    }

    public void clear() {
        while (size > 0) {
            slotOf[items[size--]] = 0;
        }
    }

    private int newSlot() {
        if (++size == items.length) {
            items = Arrays.copyOf(items, 2 * size);
            keys = Arrays.copyOf(keys, 2 * size);
        }
        return size;
    }

    private void siftDown(int from, int item, double key) {
        int slot = from;
        for (int child = 2 * slot; child <= size; slot = child, child = 2 * slot) {
            child += child < size && keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= key) {
                break;
            }
            set(slot, items[child], keys[child]);
        }
        set(slot, item, key);
    }

    private void set(int slot, int item, double key) {
        items[slot] = item;
        keys[slot] = key;
        slotOf[item] = slot;
    }
}
