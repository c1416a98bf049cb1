package org.pipekrylov.internal.testbed.measurement;

import java.util.function.Function;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.Recording;

/** Gives times to a solver's runs on a machine. Nothing that measures needs to know which clock it has. */
public interface Clock {
    /** {@return the one that a machine asks for} The virtual one may first calibrate the solver's work here. */
    static Clock of(Machine machine, SolverBench bench) {
        return machine.simulated()
                ? VirtualClock.of(machine, bench, () -> WorkCalibration.of(bench))
                : new WallClock(machine);
    }

    Machine machine();

    Clock withReductionNanos(double nanos);

    /** Makes a solver's iterations take the time that they would in the long run. */
    void warmUp(SolverBench bench, Tracing tracing);

    /** {@return a run with this clock's times} */
    Recording time(Function<Instrumentation, Recording> run, Tracing tracing);

    /** {@return how far the time of one run that this clock has timed can be trusted} */
    Uncertainty uncertainty(Recording run);

    /** {@return G, the time of a reduction that is awaited at once, of the kind that some iterations had} */
    double pureReductionNanos(SolverBench bench, Profile iterations);
}
