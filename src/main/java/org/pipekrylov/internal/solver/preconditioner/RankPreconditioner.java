package org.pipekrylov.internal.solver.preconditioner;

import java.util.function.Function;

/**
 * One rank's part of an approximate inverse. All ranks apply it together. It may exchange halos, but never reduces, so
 * a reduction can stay in flight meanwhile.
 */
public interface RankPreconditioner {
    /** No preconditioner. A method then uses one array for a vector and its hatted twin, and nothing is copied. */
    RankPreconditioner NONE = new RankPreconditioner() {
        @Override
        public void apply(double[] in, double[] out) {
            if (in != out) {
                throw new IllegalArgumentException("without a preconditioner a hatted vector is the vector itself");
            }
        }

        @Override
        public void applyTransposed(double[] in, double[] out) {
            apply(in, out);
        }
    };

    /** Sets out to the inverse of M times in. They may be the same vector. */
    void apply(double[] in, double[] out);

    void applyTransposed(double[] in, double[] out);

    /**
     * {@return one for new values on the same pattern} This one stays whole. Override it to reuse something. All ranks
     * ask together.
     *
     * @param afresh builds one from nothing
     */
    default RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return afresh.apply(context);
    }

    /** {@return whether it changes nothing} A method then takes its form without a preconditioner. */
    default boolean isIdentity() {
        return equals(NONE);
    }
}
