package org.pipekrylov.internal.solver.auto;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.checked.Supervisor;
import org.pipekrylov.internal.solver.settings.StoppingSettings;

/**
 * One system for a {@link Search}: the user's, or that of a correction. Its vectors hold only this rank's rows.
 *
 * @param share that of its right-hand side in the user's
 * @param milestone as a {@link Supervisor} has it
 * @param refined whether its solution is refined afterwards, so that the method may stop short where rounding stops it
 * @param mostWork after which it is given up
 */
@SuppressWarnings("ArrayRecordComponent")
record Equation(
        double[] b,
        double @Nullable [] guess,
        StoppingSettings stopping,
        double share,
        double milestone,
        boolean refined,
        double mostWork) {

    /** {@return the user's own, to the user's tolerance} */
    static Equation given(double[] b, double @Nullable [] guess, StoppingSettings stopping) {
        return new Equation(b, guess, stopping, 1, 0, false, Double.POSITIVE_INFINITY);
    }
}
