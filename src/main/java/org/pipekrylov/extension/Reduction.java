package org.pipekrylov.extension;

/**
 * Named dot products that are summed over all ranks together. Passes compute this rank's shares, and between {@link
 * #begin} and {@link #end} the rank is free to work. Every rank gets the same bits. Made by {@link
 * Workspace#reduction}, and not for others to implement.
 */
public interface Reduction {
    /** Posts this rank's latest shares. */
    void begin();

    /** Waits for the sums. Reductions must end in the order in which they began. */
    void end();

    /** Begins and ends at once, as a blocking reduction. */
    void sum();

    /**
     * {@return a sum, as of the last {@link #end}}
     *
     * @param name one of this reduction's
     */
    double get(String name);

    /**
     * Sets this rank's share of one sum without a pass, as a start or a replacement may want to.
     *
     * @param name one of this reduction's
     * @param x one factor
     * @param y the other
     */
    void dot(String name, Vector x, Vector y);
}
