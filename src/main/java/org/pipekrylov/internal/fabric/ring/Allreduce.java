package org.pipekrylov.internal.fabric.ring;

import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Machine;

/** One rank's part in a way of summing over all ranks. Sums are collected in the order in which they were posted. */
interface Allreduce {
    /** Adds some values to others, or keeps the larger of each two. */
    static void combine(double[] from, double[] to, int count, boolean maximising) {
        for (int i = 0; i < count; i++) {
            to[i] = maximising ? Math.max(to[i], from[i]) : to[i] + from[i];
        }
    }

    /** Starts a run. */
    void reset(Machine machine);

    /** Every rank must give the same hash of its calls. */
    void post(double[] values, int count, int callHash);

    void collect(double[] sums);

    /** Replaces some values by the largest of all ranks', for the set-up. No other reduction may be in flight. */
    void maximise(double[] values, int count, int callHash);

    /** {@return whether a reduction that has ended carried a request to stop} All ranks agree on it. */
    boolean stopAgreed();

    /** {@return whether a reduction in flight has a stage that a poll could forward} */
    default boolean wantsPolls() {
        return false;
    }

    /** Forwards what can be forwarded, between two chunks of work in the given phase. */
    default void poll(Phase working) {}

    /** Forwards what can be forwarded while the rank has nothing to do but wait for a halo. */
    default void pollWhileWaiting() {}

    /** Hears that a halo is late. Where ranks sleep, one sleep can then serve for that and the reductions in flight. */
    default void awaitPosted() {}
}
