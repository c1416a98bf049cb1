package org.pipekrylov.internal.solver.notation;

import org.jspecify.annotations.Nullable;

/** A linear map that a text can apply to a vector. */
public enum Operator {
    MATRIX("A"),
    PRECONDITIONER("M"),
    TRANSPOSED_MATRIX("At"),
    TRANSPOSED_PRECONDITIONER("Mt");

    private final String function;

    Operator(String function) {
        this.function = function;
    }

    /** {@return the one that a text calls so, if any} */
    static @Nullable Operator called(String function) {
        for (Operator each : values()) {
            if (each.function.equals(function)) {
                return each;
            }
        }
        return null;
    }

    public boolean preconditions() {
        return this == PRECONDITIONER || this == TRANSPOSED_PRECONDITIONER;
    }

    public boolean transposed() {
        return this == TRANSPOSED_MATRIX || this == TRANSPOSED_PRECONDITIONER;
    }

    @Override
    public String toString() {
        return function;
    }
}
