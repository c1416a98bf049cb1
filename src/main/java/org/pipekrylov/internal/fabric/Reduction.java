package org.pipekrylov.internal.fabric;

/**
 * A global sum that a method posts and collects later. All ranks must make the same calls in the same order, and all
 * get the same bits. Reductions end in the order in which they began.
 */
public interface Reduction {
    /** Posts the first {@code count} values, which are copied. */
    void begin(double[] values, int count);

    /** Waits for the oldest reduction in flight and stores its sums. */
    void end(double[] sums);

    default void begin(double[] values) {
        begin(values, values.length);
    }

    /** A blocking reduction, in place. */
    default void sum(double[] values) {
        begin(values);
        end(values);
    }
}
