package org.pipekrylov.internal.fabric.measure;

import java.util.List;
import java.util.Locale;

/** The kinds of work that a core runs at different rates, byte for byte. */
public enum WorkKind {
    VECTOR_PASSES,
    /** Of rows that form diagonals. */
    STENCIL_PRODUCTS,
    IRREGULAR_PRODUCTS,
    TRIANGULAR_SOLVES,
    /** Triangular solves on so many rows that few are taken side by side, which suits memory and slows the core. */
    STREAMED_SOLVES;

    public static final List<WorkKind> ALL = List.of(values());

    /** {@return the name in a machine file} */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
