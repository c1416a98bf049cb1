package org.pipekrylov.internal.solver.notation;

import org.pipekrylov.internal.solver.kernel.Expression;

/**
 * A piece of a text as it was parsed, before anything is known of its names.
 *
 * @param name what is assigned, or the sum whose reduction ends; otherwise empty
 * @param value for an end, its lag, or {@link #USUAL_LAG}
 */
record Clause(int line, Role role, String name, Expression value) {
    /** No text can name this. */
    static final String USUAL_LAG = "the usual lag";

    /** The word that stood before it. */
    enum Role {
        START,
        LOOP,
        REPLACE,
        /** The first dot product after the word. */
        BEGIN,
        /** Any further one. */
        BEGIN_ALSO,
        END,
        CHECK
    }

    boolean assigns() {
        return role != Role.END && role != Role.CHECK;
    }
}
