package org.pipekrylov.internal.solver.notation;

/** A text's replacement would change its iterates. */
public final class WrongReplacementException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    WrongReplacementException(IllegalArgumentException mistake) {
        super(mistake.getMessage());
    }
}
