package org.pipekrylov.internal.testbed.measurement;

import java.util.function.Function;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.Recording;

/** Real time. The ranks inject the machine's delays as they run. */
public record WallClock(Machine machine) implements Clock {
    private static final double PURE_BUDGET_NANOS = 2e6;

    @Override
    public WallClock withReductionNanos(double nanos) {
        return new WallClock(machine.withReductionNanos(nanos));
    }

    @Override
    public void warmUp(SolverBench bench, Tracing tracing) {
        bench.warmUp(Instrumentation.timing(machine).withTracing(tracing));
    }

    @Override
    public Recording time(Function<Instrumentation, Recording> run, Tracing tracing) {
        return run.apply(Instrumentation.timing(machine).withTracing(tracing));
    }

    /** One run shows no spread. */
    @Override
    public Uncertainty uncertainty(Recording run) {
        return Uncertainty.of(0);
    }

    @Override
    public double pureReductionNanos(SolverBench bench, Profile iterations) {
        double expected = machine.reductionNanos()
                + Butterfly.criticalHops(bench.settings().rankCount())
                        * (machine.link().oneWayNanos() + 1e4);
        int repeats = (int) Math.max(3, Math.min(501, PURE_BUDGET_NANOS / expected));
        return bench.engine().pureReductionNanos(Instrumentation.timing(machine), iterations.mostlyBlocked(), repeats);
    }
}
