package org.pipekrylov.internal.cli.process;

/** What a command exits with. */
public final class ExitCode {
    public static final int DONE = 0;
    public static final int NOT_CONVERGED = 1;
    public static final int BAD_INPUT = 2;

    /** A fault in this program, as in BSD's sysexits. */
    public static final int INTERNAL_ERROR = 70;

    private ExitCode() {}
}
