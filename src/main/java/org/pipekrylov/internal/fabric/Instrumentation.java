package org.pipekrylov.internal.fabric;

import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;

/**
 * The delays that ranks inject into one run, and what they record of it. None of it changes a bit of the arithmetic.
 *
 * @param timers whether to time the phases; delays are timed in any case
 * @param logged whether to keep an {@link OperationLog}, which the virtual clock can play
 */
public record Instrumentation(Machine machine, boolean timers, boolean logged, Tracing tracing) {
    /** As fast as the host goes: no delay, and no clock is read. */
    public static final Instrumentation NONE = delaying(Machine.UNDELAYED);

    public static Instrumentation delaying(Machine machine) {
        return new Instrumentation(machine, false, false, Tracing.OFF);
    }

    public static Instrumentation timing(Machine machine) {
        return new Instrumentation(machine, true, false, Tracing.OFF);
    }

    /** {@return whether ranks read the clock} */
    public boolean timed() {
        return timers || machine.delays();
    }

    /** {@return whether the run is to be given times, on either clock} */
    public boolean measures() {
        return timed() || logged;
    }

    public Instrumentation withMachine(Machine other) {
        return new Instrumentation(other, timers, logged, tracing);
    }

    public Instrumentation withLog() {
        return new Instrumentation(machine, timers, true, tracing);
    }

    public Instrumentation withTracing(Tracing other) {
        return new Instrumentation(machine, timers, logged, other);
    }
}
