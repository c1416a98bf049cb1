package org.pipekrylov.internal.testbed.measurement;

import java.util.function.Function;
import java.util.function.Supplier;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Calibration;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MeasuredWork;
import org.pipekrylov.internal.fabric.model.WorkCost;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SetupStatistics;
import org.pipekrylov.internal.solver.settings.Settings;

/** Simulated time. The ranks only compute and keep logs, which are then played on the machine. */
public final class VirtualClock implements Clock {
    /** With noise, so many other seeds show how much of a time is chance. */
    private static final int OTHER_SEEDS = 4;

    private final Machine machine;
    private final WorkCost work;

    public VirtualClock(Machine machine, WorkCost work) {
        this.machine = machine.simulatedAt(work);
        this.work = work;
    }

    /** {@return whether a machine leaves the cost of work to be measured here} */
    public static boolean needsCalibration(Machine machine) {
        return machine.work() == null && machine.calibration() == null;
    }

    /**
     * {@return the clock for a solver} Its work costs what the machine states, or its calibration, or a measurement.
     */
    public static VirtualClock of(Machine machine, SolverBench bench, Supplier<WorkCost> measuredHere) {
        WorkCost stated = machine.work();
        Calibration calibration = machine.calibration();
        return new VirtualClock(
                machine,
                stated != null
                        ? stated
                        : calibration != null
                                ? cost(
                                        calibration.work(),
                                        bench.measuredSolver(),
                                        Math.min(
                                                machine.ranksPerNode(),
                                                bench.settings().rankCount()))
                                : measuredHere.get());
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public VirtualClock withReductionNanos(double nanos) {
        return new VirtualClock(machine.withReductionNanos(nanos), work);
    }

    @Override
    public void warmUp(SolverBench bench, Tracing tracing) {}

    @Override
    public Recording time(Function<Instrumentation, Recording> run, Tracing tracing) {
        return replay(run.apply(Instrumentation.NONE.withLog()), tracing);
    }

    @Override
    public double pureReductionNanos(SolverBench bench, Profile iterations) {
        return pureReductionNanos(bench.settings(), iterations);
    }

    public double pureReductionNanos(Settings settings, Profile iterations) {
        return Simulation.pureReductionNanos(
                settings.rankCount(), settings.method().width(), iterations.mostlyBlocked(), machine);
    }

    /** {@return a run that kept logs, with the times that it would take here} */
    public Recording replay(Recording run, Tracing tracing) {
        return run.with(Simulation.profile(run.logs(), machine, work, tracing));
    }

    /**
     * {@return by what share a replayed run's time changes with the error of a calibration, and the seed of the noise}
     */
    public double uncertainty(Recording run) {
        double nanos = run.profile().totalNanos();
        double ofCosts = 0;
        if (machine.calibration() != null) {
            // Its messages were measured too. Only the added latency is exact.
            ofCosts = uncertaintyOfFile(machine, run.logs().size())
                    * Simulation.totalNanos(run.logs(), machine.withReductionNanos(0), work);
        } else if (work.calibrated()) {
            ofCosts = Simulation.totalNanos(run.logs(), machine, work.times(1 + work.uncertainty())) - nanos;
        }
        double ofNoise = 0;
        for (int other = 1; other <= OTHER_SEEDS && machine.noise().any(); other++) {
            Machine reseeded =
                    machine.withNoise(machine.noise().withSeed(machine.noise().seed() + other));
            ofNoise = Math.max(ofNoise, Math.abs(Simulation.totalNanos(run.logs(), reseeded, work) - nanos));
        }
        return nanos == 0 ? 0 : Math.hypot(ofCosts, ofNoise) / nanos;
    }

    /**
     * {@return by what share the costs in a machine file may be off on so many ranks} That each doubling beyond the
     * measurements is as unsure as they are themselves is an assumption.
     */
    public static double uncertaintyOfFile(Machine machine, int ranks) {
        return 1 - Math.pow(1 - WorkCalibration.LEAST_UNCERTAINTY, 1 + machine.doublingsBeyondMeasurement(ranks));
    }

    private static WorkCost cost(MeasuredWork rates, MeasuredSolver solver, int ranksOnNode) {
        double bytes = solver.workingBytes();
        SetupStatistics statistics = solver.statistics();
        double irregular =
                statistics.irregularBytes() / Math.max(1, statistics.irregularBytes() + statistics.stencilBytes());
        double product = irregular * rates.nanosPerByte(rates.irregular(), bytes, ranksOnNode)
                + (1 - irregular) * rates.nanosPerByte(rates.stencil(), bytes, ranksOnNode);
        double vector = rates.nanosPerByte(rates.vector(), bytes, ranksOnNode);
        double preconditioner =
                switch (solver.preconditionerKind().work()) {
                    case VECTOR_PASSES -> vector;
                    case TRIANGULAR_SOLVES -> rates.nanosPerByte(rates.triangular(), bytes, ranksOnNode);
                    case PRODUCTS_AND_PASSES -> (product + vector) / 2;
                };
        return new WorkCost(
                product,
                preconditioner,
                vector * solver.settings().declarations().distinctShare(),
                WorkCalibration.LEAST_UNCERTAINTY);
    }
}
