package org.pipekrylov.internal.fabric;

/**
 * One rank's exchange of boundary entries with its neighbours, and with nobody else: a barrier here would be a hidden
 * reduction. The ranks it sends to need not be those it hears from. For that rank's thread, which ends one exchange
 * before it begins another.
 *
 * <p>A halo belongs to the product or preconditioner that uses it, and its links go when that does. So neither the rank
 * nor its transport may keep a reference to it, and it may hold nothing outside the heap.
 */
public interface Halo {
    /** Entries of a vector, by position, that go to a neighbour. */
    @SuppressWarnings("ArrayRecordComponent")
    record Send(int to, int[] positions) {}

    /** A stretch of a vector that a neighbour fills. */
    record Receive(int from, int offset, int count) {}

    /** Takes the costs of a new run. Its rank calls this before the run's first exchange. */
    default void startRun() {}

    /** Sends this rank's boundary entries, and waits for no one. */
    void begin(double[] vector);

    /** Waits for the neighbours' entries and stores them in the vector. The time since {@link #begin} was SpMV. */
    void end(double[] vector);
}
