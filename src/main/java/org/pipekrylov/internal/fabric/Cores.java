package org.pipekrylov.internal.fabric;

import java.util.BitSet;

/**
 * Shares out this JVM's cores among the teams that are running, so that two solvers never spin on the same one. A core
 * is known by its place in {@link Affinity#CPUS}. The lock is taken before and after a run, never in it.
 */
public final class Cores {
    private static final int AVAILABLE = Runtime.getRuntime().availableProcessors();
    private static final BitSet TAKEN = new BitSet();

    private Cores() {}

    /** {@return how many ranks can have a CPU each} */
    public static int available() {
        return AVAILABLE;
    }

    /** {@return the first free cores, or none if there are too few} */
    static synchronized int[] claim(int count) {
        if (count > AVAILABLE - TAKEN.cardinality()) {
            return new int[0];
        }
        int[] cores = new int[count];
        for (int i = 0; i < count; i++) {
            cores[i] = TAKEN.nextClearBit(0);
            TAKEN.set(cores[i]);
        }
        return cores;
    }

    static synchronized void release(int[] cores) {
        for (int core : cores) {
            TAKEN.clear(core);
        }
    }
}
