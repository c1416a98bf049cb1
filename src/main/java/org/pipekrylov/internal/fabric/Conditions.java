package org.pipekrylov.internal.fabric;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.WorkCost;

/**
 * The machine and the instruments of one run. None of it changes a bit of the arithmetic.
 *
 * @param virtualCost the cost of work on the virtual clock, or null for the wall clock
 * @param measured whether to time the phases; delays are timed in any case
 * @param taped whether to record the run, so that it can be played on the virtual clock
 */
public record Conditions(
        Network network, @Nullable WorkCost virtualCost, boolean measured, boolean taped, Tracing tracing) {
    /** As fast as the machine goes: no delay, and no clock is read. */
    public static final Conditions BARE = new Conditions(Network.NONE, null, false, false, Tracing.OFF);

    public static Conditions wall(Network network) {
        return new Conditions(network, null, true, false, Tracing.OFF);
    }

    public static Conditions virtual(Network network, WorkCost cost) {
        return new Conditions(network, cost, true, true, Tracing.OFF);
    }

    /** {@return whether ranks read the clock} */
    public boolean timed() {
        return measured || network.delays();
    }

    public boolean simulated() {
        return virtualCost != null;
    }

    /** {@return those under which the threads run} For the virtual clock they only compute and record. */
    public Conditions real() {
        return simulated() ? BARE.withTape() : this;
    }

    public Conditions withNetwork(Network other) {
        return new Conditions(other, virtualCost, measured, taped, tracing);
    }

    public Conditions withTape() {
        return new Conditions(network, virtualCost, measured, true, tracing);
    }

    public Conditions withTracing(Tracing other) {
        return new Conditions(network, virtualCost, measured, taped, other);
    }
}
