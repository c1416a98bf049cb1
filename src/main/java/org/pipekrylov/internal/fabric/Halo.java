package org.pipekrylov.internal.fabric;

/**
 * One rank's exchange of boundary entries with its neighbours, and with nobody else: a barrier here would be a hidden
 * reduction. The ranks it sends to need not be those it hears from. For that rank's thread.
 */
public interface Halo {
    /** Entries of a vector, by position, that go to a neighbour. */
    @SuppressWarnings("ArrayRecordComponent")
    record Send(int to, int[] positions) {}

    /** A stretch of a vector that a neighbour fills. */
    record Receive(int from, int offset, int count) {}

    /** Sends this rank's boundary entries, and waits for no one. */
    void begin(double[] vector);

    /** Waits for the neighbours' entries and stores them in the vector. The time since {@link #begin} was SpMV. */
    void end(double[] vector);
}
