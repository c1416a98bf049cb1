package org.pipekrylov.internal.solver.checked;

import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Replacement;

/**
 * Decides when to replace, from residual norms that are reduced anyway.
 *
 * <p>The drift of a recurrence is in proportion to the largest vectors that it has handled. So the automatic rule
 * replaces once the residual has fallen far below its peak, while the drift is still small beside what is left.
 */
final class ReplacementRule {
    private static final double FALL = 1e-3;
    private static final int LONGEST_WAIT = 100;

    private final StoppingSettings stopping;
    private double peak;
    private double latest;
    private int waited;
    private int replacements;

    ReplacementRule(StoppingSettings stopping) {
        this.stopping = stopping;
    }

    boolean automatic() {
        return stopping.replacement().equals(Replacement.AUTO);
    }

    int replacements() {
        return replacements;
    }

    void restarted(double norm) {
        peak = norm;
        latest = norm;
        waited = 0;
    }

    void iterated(double norm) {
        peak = waited < 0 ? norm : Math.max(peak, norm);
        latest = norm;
        waited++;
    }

    boolean due() {
        if (automatic()) {
            return latest <= FALL * peak || waited + 1 >= LONGEST_WAIT;
        }
        int period = stopping.replacement().period();
        return period > 0 && waited + 1 >= period && replacements < stopping.mostReplacements();
    }

    /** Notes a replacement in the iteration that is under way. */
    void replaced() {
        replacements++;
        waited = -1;
    }
}
