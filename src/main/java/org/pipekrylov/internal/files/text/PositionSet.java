package org.pipekrylov.internal.files.text;

/** A set of matrix positions, by open addressing. Boxed keys would take several times the matrix's own memory. */
public final class PositionSet {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final int MOST_SLOTS = 1 << 30;

    private long[] slots = new long[16];
    private int size;

    public boolean contains(int row, int column) {
        return slots[find(key(row, column))] != 0;
    }

    public void add(int row, int column) {
        long key = key(row, column);
        int slot = find(key);
        if (slots[slot] == 0) {
            slots[slot] = key;
            if (++size > slots.length / 4 * 3) {
                grow();
            }
        }
    }

    private void grow() {
        long[] old = slots;
        if (old.length == MOST_SLOTS) {
            throw new OutOfMemoryError("too many positions for one array");
        }
        slots = new long[2 * old.length];
        for (long key : old) {
            if (key != 0) {
                slots[find(key)] = key;
            }
        }
    }

    private int find(long key) {
        int mask = slots.length - 1;
        long mixed = key * GOLDEN_RATIO;
        int slot = (int) (((mixed ^ (mixed >>> 32)) * GOLDEN_RATIO) >>> 32) & mask;
        while (slots[slot] != 0 && slots[slot] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    /** Never 0, which marks a free slot. */
    private static long key(int row, int column) {
        return ((row + 1L) << 32) | column;
    }
}
