package org.pipekrylov.value;

import java.util.Locale;

/** A preconditioner, applied on the right where the method has a side. Later releases may add more. */
public enum Preconditioner {
    /** None. The default. */
    NONE,
    /** Division by the diagonal. */
    JACOBI,
    /** Incomplete LU without fill, of each rank's own square block. It weakens as ranks are added. */
    ILU0;

    /** {@return the name on the command line, such as {@code ilu0}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
