package org.pipekrylov.internal.solver.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.pipekrylov.internal.solver.option.Kernels;

/**
 * The one vector shape of all SIMD kernels. Loading this class needs the Vector API; ask {@link Kernels} first.
 *
 * <p>No vector may pass through a method of ours, however small. C2 does not inline one into a kernel that it first saw
 * on tiny systems, and the kernel then allocates for good.
 */
public final class Simd {
    public static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Loop.WIDTH
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    public static final int LANES = SPECIES.length();

    /**
     * The class of all our vectors, to which each is cast before it is stored. Otherwise C2 may learn the class only
     * from a type profile, which ranks that start together can spoil for good; the kernel then allocates, and runs six
     * times as slowly. For the same reason a running sum is an operation's argument, never its receiver.
     */
    public static final Class<? extends DoubleVector> EXACT =
            SPECIES.vectorType().asSubclass(DoubleVector.class);

    /** The shape for rows of three. A wider load would gain nothing, and cross a cache line twice as often. */
    public static final VectorSpecies<Double> NARROW = LANES > 4 ? DoubleVector.SPECIES_256 : SPECIES;

    public static final int NARROW_LANES = NARROW.length();
    public static final Class<? extends DoubleVector> NARROW_EXACT =
            NARROW.vectorType().asSubclass(DoubleVector.class);

    private Simd() {}
}
