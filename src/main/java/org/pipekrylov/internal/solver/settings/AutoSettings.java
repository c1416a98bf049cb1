package org.pipekrylov.internal.solver.settings;

/**
 * What an automatic choice is told beyond the other settings.
 *
 * @param solves how many right-hand sides are known to come
 * @param delayed whether the machine holds back reductions
 */
public record AutoSettings(Goal goal, int solves, boolean delayed) {
    public static final AutoSettings DEFAULT = new AutoSettings(Goal.RESIDUAL, 1, false);

    /** What a solve aims at. */
    public enum Goal {
        /** The tolerance. */
        RESIDUAL,
        /** About four right digits of x. */
        DIGITS
    }

    /** What a user may have settled, by naming it or one of its options, or by timing or modelling a run. */
    public enum Named {
        METHOD,
        PRECONDITIONER,
        TOLERANCE
    }

    public AutoSettings withSolves(int count) {
        return new AutoSettings(goal, count, delayed);
    }
}
