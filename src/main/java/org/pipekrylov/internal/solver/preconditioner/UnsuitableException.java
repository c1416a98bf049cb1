package org.pipekrylov.internal.solver.preconditioner;

import org.pipekrylov.internal.common.BadInputException;

/** A preconditioner cannot be built for this matrix. All ranks throw it together, so they may go on to another. */
public final class UnsuitableException extends BadInputException {
    private static final long serialVersionUID = 1;

    public UnsuitableException(String message) {
        super(message);
    }
}
