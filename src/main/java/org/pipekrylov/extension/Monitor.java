package org.pipekrylov.extension;

/**
 * What a method asks and tells while it iterates. It may pass only reduced values, so that every rank hears the same
 * answer. Not for others to implement.
 */
public interface Monitor {
    /** {@return the right-hand side of the correction's equation, which the method must not change} */
    Vector residual();

    /**
     * Fills in the shadow vector of a BiCG method: the residual, or a seeded random one if that has failed.
     *
     * @param out receives it
     */
    void shadow(Vector out);

    /**
     * Fills in one of several shadow vectors, as IDR(s) needs. They are not orthogonalised.
     *
     * @param index 0 for {@linkplain #shadow(Vector) the usual one}, or up to 1000 for a seeded random one. Those do
     *     not depend on the ranks, and change in a restart that follows a failure
     * @param out receives it
     */
    void shadow(int index, Vector out);

    /** Marks the end of the method's start. Times and counts of iterations begin here. */
    void started();

    /**
     * {@return whether to go on} It ends an iteration.
     *
     * @param residualSquared the squared norm of the method's own residual
     */
    default boolean proceed(double residualSquared) {
        return proceed(residualSquared, 1);
    }

    /**
     * {@return whether to go on} It ends a block of iterations that cannot be told apart in time.
     *
     * @param residualSquared the squared norm of the method's own residual
     * @param iterations from 1 to 64
     */
    boolean proceed(double residualSquared, int iterations);

    /** {@return how many iterations may still be taken} */
    int remaining();

    /**
     * {@return whether a residual is small enough to stop at}
     *
     * @param residualSquared its squared norm
     */
    boolean reached(double residualSquared);

    /**
     * {@return whether a coefficient is finite and not zero} If not, this is a breakdown and the method must return.
     *
     * @param coefficient such as alpha
     */
    boolean usable(double coefficient);

    /**
     * {@return whether a product that a definite matrix makes positive is so} If not, the method must return.
     *
     * @param product such as (p, A p)
     */
    boolean positive(double product);

    /** {@return whether the coming iteration should replace its recurred vectors by their definitions} */
    boolean replacementDue();

    /**
     * Computes the true residual of a correction, in one product.
     *
     * @param d the correction
     * @param r receives its residual
     * @return whether it has also banked d and set it to zero, so that the next correction starts afresh
     */
    boolean replaceResidual(Vector d, Vector r);

    /** Notes a replacement that left the residual alone. Another is then not due at once. */
    void replaced();

    /** Starts work that is no part of a plain iteration, and so is timed apart and not counted. */
    void beginUpkeep();

    /** Ends that work. */
    void endUpkeep();
}
