package org.pipekrylov.internal.method;

/**
 * What a method asks and tells while it iterates. It may pass only reduced values, so that every rank hears the same
 * answer.
 */
interface Monitor {
    /** {@return the right-hand side of the correction's equation, which the method must not change} */
    double[] residual();

    /** Fills in the shadow vector of a BiCG method: the residual, or a seeded random one if that has failed. */
    void shadow(double[] out);

    /** Marks the end of the set-up. Times and counts of iterations start here. */
    void started();

    /** Ends an iteration, given the squared norm of its recurred residual, and returns whether to go on. */
    default boolean proceed(double residualSquared) {
        return proceed(residualSquared, 1);
    }

    /** Ends a block of iterations that cannot be told apart in time. */
    boolean proceed(double residualSquared, int iterations);

    /** {@return how many iterations may still be taken} */
    int remaining();

    /** {@return whether a squared residual norm is small enough to stop at} */
    boolean reached(double residualSquared);

    /** {@return whether a coefficient is finite and not zero} If not, this is a breakdown and the method must stop. */
    boolean usable(double coefficient);

    /** {@return whether a product that a definite matrix makes positive is so} If not, the method must stop. */
    boolean positive(double product);

    /** {@return whether the coming iteration is to replace its recurred vectors} */
    boolean replacementDue();

    /**
     * Sets r to the true residual of the correction d, in one product.
     *
     * @return whether it has also banked d and set it to zero, so that the next correction starts afresh
     */
    boolean replaceResidual(double[] d, double[] r);

    /** Starts work that is no part of a plain iteration, and so is timed apart and not counted. */
    void beginUpkeep();

    void endUpkeep();
}
