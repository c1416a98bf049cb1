package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.settings.StoppingSettings;

/** Judges a solve's cycles by how they ended and what they gained: how to start the next, and when to give up. */
final class RestartPolicy {
    static final int MOST_FAILURES_IN_A_ROW = 4;

    /** A cycle counts as a success if it lowers the best true residual to this share. */
    private static final double SUCCESS = 0.9;

    /** After a near miss, aim lower, or the next check would miss as narrowly. */
    private static final double AIM_AFTER_MISS = 0.5;

    private int cycles;
    private int failures;
    private StopReason reason = StopReason.TARGET;

    /** Notes a cycle, and the best true residual before and after it. */
    void ended(StopReason latest, double bestBefore, double bestAfter) {
        // Once a cycle has reached its target in vain, rounding is the limit, and a breakdown there says nothing more.
        reason = failures > 0 && reason == StopReason.TARGET && latest == StopReason.BREAKDOWN ? reason : latest;
        failures = Double.isFinite(bestAfter) && bestAfter <= SUCCESS * bestBefore ? 0 : failures + 1;
        cycles++;
    }

    /** Notes a cycle that was only timed, and so cannot fail. */
    void timed(StopReason latest) {
        reason = latest;
        cycles++;
    }

    /** Forgets the failures, since the method is to work on another system from now on. */
    void systemChanged() {
        failures = 0;
    }

    /** {@return the share of the tolerance that the next cycle aims at} */
    double aim() {
        return cycles == 0 ? 1 : AIM_AFTER_MISS;
    }

    /** {@return that of the next shadow vector} The same start with the same one would only fail in the same way. */
    int shadowSeed() {
        return failures == 0 ? 0 : cycles;
    }

    boolean givesUp(StoppingSettings.Mode mode) {
        return failures >= MOST_FAILURES_IN_A_ROW
                || (reason == StopReason.INDEFINITE && failures > 0)
                || (mode == StoppingSettings.Mode.SINGLE_CYCLE && cycles > 0);
    }

    StopReason reason() {
        return reason;
    }

    int restarts() {
        return Math.max(0, cycles - 1);
    }
}
