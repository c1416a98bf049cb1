package org.pipekrylov.internal.fabric;

/**
 * The processes that work on one system, as one of them sees them. They may decide only on what all know.
 */
public interface Processes extends Communicator {
    /** {@return this JVM alone, whose ranks are threads} */
    static Processes alone() {
        return SingleProcess.JVM;
    }

    /** Work that may fail on some processes and not on others. */
    interface Step<T, E extends Exception> {
        T run() throws E;
    }

    Transport transport();

    /** Runs a step. If it throws anywhere, all processes throw what the first of those threw. */
    <T, E extends Exception> T together(Step<T, E> step) throws E;

    /** Throws unless every process has the same text. */
    default void requireSame(String what, String own) {
        double[] hashes = maxima(own.hashCode(), -(double) own.hashCode());
        if (hashes[0] == -hashes[1]) {
            return;
        }
        String leaders = broadcast(() -> Message.ofText(own)).text();
        together(() -> {
            if (!own.equals(leaders)) {
                throw new IllegalArgumentException("all processes need the same " + what + ", but process 0 has "
                        + leaders + " and process " + id() + " has " + own);
            }
            return own;
        });
    }
}
