package org.pipekrylov.internal.fabric.measure;

import java.util.List;
import java.util.Locale;

/** The kinds of work that a core runs at different rates, byte for byte. */
public enum WorkKind {
    VECTOR_PASSES,
    /** Of rows that form diagonals. */
    STENCIL_PRODUCTS,
    /** Such products where few rows share their values, so that most of the bytes are those of the matrix. */
    VARYING_STENCILS,
    IRREGULAR_PRODUCTS,
    TRIANGULAR_SOLVES,
    /** Triangular solves on so many rows that few are taken side by side, which suits memory and slows the core. */
    STREAMED_SOLVES;

    public static final List<WorkKind> ALL = List.of(values());

    /** {@return the kind of which this is a special case, or else this} */
    public WorkKind general() {
        return this == VARYING_STENCILS ? STENCIL_PRODUCTS : this == STREAMED_SOLVES ? TRIANGULAR_SOLVES : this;
    }

    /** {@return the name in a machine file} */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
