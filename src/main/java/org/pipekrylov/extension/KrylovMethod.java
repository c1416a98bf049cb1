package org.pipekrylov.extension;

/**
 * One rank's instance of an algorithm. It finds a correction d with A d = r, for a residual r of norm near 1, starting
 * from d = 0. Scaling, stopping, checking the true residual, restarting and timing are done for it.
 *
 * <p>It declares its vectors, reductions and passes as it is constructed, most simply in its fields. Every rank must
 * make the same calls in the same order, so it may decide on reduced values only. One that breaks this rule, or leaves
 * a reduction in flight, ends the solve with an {@link IllegalStateException}.
 */
public abstract class KrylovMethod {
    /** This rank's vectors, and what can be done with them. */
    protected final Workspace space;

    /**
     * Makes the method for one rank. It is also made with no rows, to see what it declares.
     *
     * @param space that rank's
     */
    protected KrylovMethod(Workspace space) {
        this.space = space;
    }

    /**
     * Iterates until the monitor says stop, or until a breakdown. All vectors are zero on entry.
     *
     * @param monitor gives the residual, and hears of each iteration
     */
    public abstract void iterate(Monitor monitor);

    /**
     * Writes the correction so far. It is called from within {@link Monitor#proceed} and after {@link #iterate}, and
     * must neither reduce nor disturb the iteration.
     *
     * @param out receives d
     */
    public abstract void correction(Vector out);
}
