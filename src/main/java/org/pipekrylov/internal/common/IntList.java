package org.pipekrylov.internal.common;

/** A list of integers that set-up appends to, in arrays from the {@link ArrayPool}. */
public final class IntList {
    private int[] values = new int[16];
    private int size;

    public void add(int value) {
        if (size == values.length) {
            grow();
        }
        values[size++] = value;
    }

    public int get(int index) {
        return values[index];
    }

    public int size() {
        return size;
    }

    public int[] toArray() {
        return ArrayPool.copyOf(values, size);
    }

    /** Apart, so that C1 finds the rest small enough to inline. */
    private void grow() {
        values = ArrayPool.copyOf(values, ArrayPool.capacity(2L * size));
    }
}
