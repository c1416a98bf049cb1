package org.pipekrylov.internal.operator;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The one vector shape of all SIMD kernels. Loading this class needs the Vector API; ask {@link Kernels} first. */
public final class Simd {
    public static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Layout.SLICE
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;

    public static final int LANES = SPECIES.length();

    private Simd() {}

    /**
     * Adds the lanes that a kernel has stored, one vector after another, to as many sums, starting at {@code first}.
     * The API's own {@code reduceLanes} may add in another order once compiled, and runs would not repeat.
     */
    public static void addLanes(double[] lanes, int vectors, double[] sums, int first) {
        for (int vector = 0; vector < vectors; vector++) {
            double sum = 0;
            for (int lane = 0; lane < LANES; lane++) {
                sum += lanes[vector * LANES + lane];
            }
            sums[first + vector] += sum;
        }
    }
}
