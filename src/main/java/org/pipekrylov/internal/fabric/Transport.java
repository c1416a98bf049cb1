package org.pipekrylov.internal.fabric;

import java.util.Locale;

/** What carries the ranks' messages. */
public enum Transport {
    /** Ring buffers between the threads of one JVM. */
    THREADS,
    /** MPI, between processes that run one rank each. */
    MPI;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
