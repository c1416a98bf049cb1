package org.pipekrylov.internal.solver.spmv;

import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.VectorLayout;

/**
 * Stretches of a matrix's values, of which one that recurs is stored once if it comes soon enough to be found in a
 * small table. What recurs more rarely than that would not stay in the cache anyway.
 */
final class SharedValues {
    static final int TABLE_BITS = 12;
    static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;
    /** Values that recur have shown it by the time that so many are stored. */
    private static final int TRIAL = 1 << 16;
    /** While none do, only one in so many such batches is searched. */
    private static final int RETRIAL = 16;

    private final int[] recent = ArrayPool.ints(1 << TABLE_BITS);
    private double[] values = new double[512];
    private int used = VectorLayout.ALIGNED;

    /** Where the last stretch starts, and its length. On a grid the next is mostly the same. */
    private int last;

    private int lastLength = -1;
    private int usedAtLastFind;

    /**
     * {@return where the first so many of some values start}
     *
     * @param progress the share of the matrix's entries that have come so far, from which the room for all is
     *     predicted. No format pads an entry to more than four values, so that room is at most four for each entry. A
     *     share of the rows gives no such bound, since the first may be dense
     */
    int add(double[] wanted, int length, double progress) {
        if (length != lastLength || !holds(last, wanted, length)) {
            last = used - usedAtLastFind < TRIAL || used / TRIAL % RETRIAL == 0
                    ? findOrAppend(wanted, length, progress)
                    : append(wanted, length, progress);
            lastLength = length;
        }
        return last;
    }

    private boolean holds(int start, double[] wanted, int length) {
        double[] stored = values;
        for (int i = 0; i < length; i++) {
            if (stored[start + i] != wanted[i]) {
                return false;
            }
        }
        return true;
    }

    private int findOrAppend(double[] wanted, int length, double progress) {
        long hash = length;
        for (int i = 0; i < length; i++) {
            hash = (hash << 23 | hash >>> 41) + Double.doubleToRawLongBits(wanted[i]);
        }
        int slot = (int) (((hash ^ (hash >>> Integer.SIZE)) * HASH_MULTIPLIER) >>> (Long.SIZE - TABLE_BITS));
        int known = recent[slot];
        if (known > 0 && known + length <= used && holds(known, wanted, length)) {
            usedAtLastFind = used;
            return known;
        }
        recent[slot] = used;
        return append(wanted, length, progress);
    }

    private int append(double[] wanted, int length, double progress) {
        int start = used;
        used = Math.addExact(start, length);
        if (used + VectorLayout.SLICE > values.length) {
            double predicted = used < TRIAL ? 2.0 * used : Math.max(1.25 * used, 1.03 * used / progress);
            values = ArrayPool.copyOf(values, ArrayPool.capacity((long) (predicted + VectorLayout.SLICE)));
        }
        System.arraycopy(wanted, 0, values, start, length);
        return start;
    }

    /** {@return how many are stored} */
    int size() {
        return used;
    }

    /** {@return all of them, and after them room for a SIMD load that overshoots} */
    double[] toArray() {
        if (values.length > used + used / 4L + VectorLayout.SLICE) {
            values = ArrayPool.copyOf(values, ArrayPool.capacity(used + VectorLayout.SLICE));
        }
        return values;
    }
}
