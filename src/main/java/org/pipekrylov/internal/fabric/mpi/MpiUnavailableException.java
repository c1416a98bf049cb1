package org.pipekrylov.internal.fabric.mpi;

/** There is no MPI that this process can use. */
public final class MpiUnavailableException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    MpiUnavailableException(String message) {
        super(message);
    }
}
