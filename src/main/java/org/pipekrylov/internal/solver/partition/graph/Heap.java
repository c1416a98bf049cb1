package org.pipekrylov.internal.solver.partition.graph;

/** A binary heap of the numbers below a bound, with the greatest key on top. A member's key can change. */
final class Heap {
    // Places count from 1, so that place 0 means absent.
    private final int[] item;
    private final long[] key;
    private final int[] placeOf;
    private int size;

    Heap(int bound) {
        item = new int[bound + 1];
        key = new long[bound + 1];
        placeOf = new int[bound];
    }

    boolean isEmpty() {
        return size == 0;
    }

    int top() {
        return item[1];
    }

    long topKey() {
        return key[1];
    }

    /** Adds a number, or changes its key. */
    void put(int number, long newKey) {
        settle(placeOf[number] == 0 ? ++size : placeOf[number], number, newKey);
    }

    int pop() {
        int top = item[1];
        int last = size--;
        settle(1, item[last], key[last]);
        placeOf[top] = 0;
        return top;
    }

    void clear() {
        while (size > 0) {
            placeOf[item[size--]] = 0;
        }
    }

    private void settle(int from, int number, long newKey) {
        int place = from;
        while (place > 1 && key[place / 2] <= newKey) {
            set(place, item[place / 2], key[place / 2]);
            place /= 2;
        }
        while (place <= size / 2) {
            int child = 2 * place;
            if (child < size && key[child + 1] > key[child]) {
                child++;
            }
            if (key[child] <= newKey) {
                break;
            }
            set(place, item[child], key[child]);
            place = child;
        }
        set(place, number, newKey);
    }

    private void set(int place, int number, long newKey) {
        item[place] = number;
        key[place] = newKey;
        placeOf[number] = place;
    }
}
