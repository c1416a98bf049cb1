package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * Shorthand that lets a SIMD pass read like its scalar twin. Each method is small enough that the JIT always inlines it;
 * one that it did not would allocate its vectors.
 */
final class Lanes {
    private Lanes() {}

    static DoubleVector at(double[] x, int i) {
        return DoubleVector.fromArray(SPECIES, x, i);
    }

    static DoubleVector all(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }
}
