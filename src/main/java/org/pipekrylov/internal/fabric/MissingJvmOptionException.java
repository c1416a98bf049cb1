package org.pipekrylov.internal.fabric;

/** The JVM was started without an option that the solvers cannot do without. */
public final class MissingJvmOptionException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    MissingJvmOptionException(String option) {
        super("more than one rank, or MPI, needs the JVM option " + option);
    }
}
