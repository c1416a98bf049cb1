package org.pipekrylov.internal.solver.matrix;

/** Random numbers that depend only on a seed and a row, and so not on which rank has that row. */
public final class RowRandom {
    private RowRandom() {}

    /**
     * {@return one from 0 up to 1} It is the first of SplitMix64 (Steele, Lea and Flood, 2014), without an object for
     * each row.
     */
    public static double of(int seed, int row) {
        return (double) (bits(seed, row) >>> 11) * 0x1p-53;
    }

    /** {@return all 64 bits of that} */
    public static long bits(int seed, int row) {
        long bits = ((long) seed << Integer.SIZE | row) + 0x9E3779B97F4A7C15L;
        bits = (bits ^ bits >>> 30) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ bits >>> 27) * 0x94D049BB133111EBL;
        return bits ^ bits >>> 31;
    }
}
