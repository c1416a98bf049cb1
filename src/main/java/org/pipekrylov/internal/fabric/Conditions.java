package org.pipekrylov.internal.fabric;

import org.jspecify.annotations.Nullable;

/**
 * The machine and the instruments of one run. None of it changes a bit of the arithmetic.
 *
 * @param virtualCost the cost of work on the virtual clock, or null for the wall clock
 * @param measured whether to time the phases; delays are timed in any case
 * @param spansPerRank the room for each rank's trace
 */
public record Conditions(Network network, @Nullable WorkCost virtualCost, boolean measured, int spansPerRank) {
    /** As fast as the machine goes: no delay, and no clock is read. */
    public static final Conditions BARE = new Conditions(Network.NONE, null, false, 0);

    public static Conditions wall(Network network) {
        return new Conditions(network, null, true, 0);
    }

    public static Conditions virtual(Network network, WorkCost cost) {
        return new Conditions(network, cost, true, 0);
    }

    public boolean simulated() {
        return virtualCost != null;
    }

    public Conditions withNetwork(Network other) {
        return new Conditions(other, virtualCost, measured, spansPerRank);
    }

    public Conditions withSpans(int spans) {
        return new Conditions(network, virtualCost, measured, spans);
    }
}
