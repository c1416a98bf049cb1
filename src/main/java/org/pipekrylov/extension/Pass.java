package org.pipekrylov.extension;

/**
 * Formulas that run together in one sweep over a rank's rows. Made by {@link Workspace#pass}, and not for others to
 * implement. A run takes the scalars that the formulas list after {@code given}, in that order.
 */
public interface Pass {
    /** Runs a pass that is given no scalar. */
    void run();

    /**
     * Runs a pass that is given one scalar.
     *
     * @param a the first
     */
    void run(double a);

    /**
     * Runs a pass that is given two scalars.
     *
     * @param a the first
     * @param b the second
     */
    void run(double a, double b);

    /**
     * Runs a pass that is given three scalars.
     *
     * @param a the first
     * @param b the second
     * @param c the third
     */
    void run(double a, double b, double c);

    /**
     * Runs a pass that is given four scalars.
     *
     * @param a the first
     * @param b the second
     * @param c the third
     * @param d the fourth
     */
    void run(double a, double b, double c, double d);

    /**
     * Runs a pass that is given any number of scalars.
     *
     * @param scalars all of them
     */
    void run(double[] scalars);
}
