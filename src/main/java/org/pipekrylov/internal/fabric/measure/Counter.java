package org.pipekrylov.internal.fabric.measure;

import java.util.List;

/** What is counted as it happens in an iteration. */
public enum Counter {
    REDUCTIONS,
    /** Those of them that were awaited at once. */
    BLOCKING_REDUCTIONS,
    SPMVS,
    PRECONDITIONER_SOLVES,
    /** The products within those solves, on any level. */
    PRECONDITIONER_SPMVS,
    /** Exchanges with neighbours, those of the preconditioner included. */
    HALOS,
    /** Those of the products, and of the solves, that ran while a reduction was in flight. */
    HIDING_SPMVS,
    HIDING_PRECONDITIONER_SOLVES,

    /** Additions and multiplications in vector passes, for each row. */
    FLOPS_PER_ROW,
    /** Kernels that ran scalar because their SIMD forms were never compiled. */
    SCALAR_FALLBACKS,
    SPMV_BYTES,
    PRECONDITIONER_BYTES,
    VECTOR_BYTES;

    public static final List<Counter> ALL = List.of(values());
    static final int COUNT = ALL.size();

    /** {@return the counter of the bytes that a computing phase touches} */
    public static Counter bytesOf(Phase phase) {
        return switch (phase) {
            case SPMV -> SPMV_BYTES;
            case PRECONDITIONER -> PRECONDITIONER_BYTES;
            case VECTOR -> VECTOR_BYTES;
            default -> throw new IllegalArgumentException(phase + " does not compute");
        };
    }
}
