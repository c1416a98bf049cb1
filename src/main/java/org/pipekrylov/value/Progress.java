package org.pipekrylov.value;

import java.util.Locale;

/** Who forwards the later stages of a reduction while its rank computes. */
public enum Progress {
    /** The network or a progress thread does, on arrival. */
    OFFLOAD,
    /** The rank does, at its next poll between chunks of work, like {@code MPI_Test}. */
    POLL,
    /** Nobody does until the rank waits for a reduction, like a plain {@code MPI_Iallreduce}. */
    NONE;

    /** {@return the name on the command line, such as {@code poll}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
