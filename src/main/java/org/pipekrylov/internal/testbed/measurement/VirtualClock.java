package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SetupStatistics;
import org.pipekrylov.internal.solver.settings.Settings;

/** Simulated time. The ranks only compute and keep logs, which are then played on the machine. */
public final class VirtualClock implements Clock {
    /** With noise, so many other seeds show how much of a time is chance. */
    private static final int OTHER_SEEDS = 4;

    private final Machine machine;
    private final double workingBytes;

    /** The speed of the machine's core must be known. A rank keeps so many bytes in use. */
    public VirtualClock(Machine machine, double workingBytes) {
        this.machine = machine;
        this.workingBytes = workingBytes;
    }

    /** {@return the clock for a solver} Its work costs what the machine states, or else what is measured here. */
    public static VirtualClock of(Machine machine, SolverBench bench, Supplier<WorkCost> measuredHere) {
        MeasuredSolver solver = bench.measuredSolver();
        Hardware hardware = machine.hardware();
        MeasuredWork curves = hardware == null ? null : hardware.curves();
        int ranksOnNode = Math.min(machine.ranksPerNode(), bench.settings().rankCount());
        CoreSpeed core = Objects.requireNonNullElseGet(
                machine.core(), () -> curves != null ? cost(curves, solver, ranksOnNode) : measuredHere.get());
        return new VirtualClock(machine.simulatedAt(core), solver.workingBytes());
    }

    @Override
    public Machine machine() {
        return machine;
    }

    @Override
    public VirtualClock withReductionNanos(double nanos) {
        return new VirtualClock(machine.withReductionNanos(nanos), workingBytes);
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
        return run.with(Simulation.profile(run.logs(), machine, workingBytes, tracing));
    }

    /**
     * {@return how a replayed run's time changes with the error of a measurement, the seed of the noise and each doubt}
     */
    @Override
    public Uncertainty uncertainty(Recording run) {
        List<OperationLog> logs = run.logs();
        double nanos = run.profile().totalNanos();
        if (nanos == 0) {
            return Uncertainty.of(0);
        }
        double ofCosts = 0;
        if (machine.hardware() != null && uncertaintyOfFile(machine, logs.size()) > 0) {
            // Its messages are as unsure as its work. Only the added latency is exact.
            ofCosts = uncertaintyOfFile(machine, logs.size())
                    * Simulation.totalNanos(logs, machine.withReductionNanos(0), workingBytes);
        } else if (machine.core() instanceof WorkCost work) {
            ofCosts = Simulation.totalNanos(logs, machine.slowed(1 + work.uncertainty()), workingBytes) - nanos;
        }
        double ofNoise = 0;
        for (int other = 1; other <= OTHER_SEEDS && machine.noise().any(); other++) {
            ofNoise = Math.max(ofNoise, Math.abs(Simulation.totalNanos(logs, reseeded(other), workingBytes) - nanos));
        }
        double usual = Simulation.roughNanos(logs, machine, workingBytes);
        return new Uncertainty(
                Math.hypot(ofCosts, ofNoise) / nanos,
                Stream.of(Doubt.values())
                        .map(doubt -> doubt.changed(machine, logs.size())
                                .map(changed -> Simulation.roughNanos(logs, changed, workingBytes) / usual)
                                .orElse(1.0))
                        .toList());
    }

    /** {@return the time of a solve that kept logs, at any latency} */
    public LatencyCurve solveCurve(Recording run) {
        return curve(
                run.logs().size(),
                other -> Simulation.totalNanos(run.logs(), other, workingBytes),
                other -> Simulation.roughNanos(run.logs(), other, workingBytes));
    }

    /** {@return likewise that of a run's median iteration} */
    public LatencyCurve iterationCurve(Recording run) {
        ToDoubleFunction<Machine> time = other -> Simulation.iterationNanos(run.logs(), other, workingBytes);
        return curve(run.logs().size(), time, time);
    }

    private LatencyCurve curve(int ranks, ToDoubleFunction<Machine> exactTime, ToDoubleFunction<Machine> roughTime) {
        Function<Machine, DoubleUnaryOperator> roughOn =
                other -> latency -> roughTime.applyAsDouble(other.withReductionNanos(latency));
        DoubleUnaryOperator rough = roughOn.apply(machine);
        double slower = 1
                + (machine.hardware() != null
                        ? uncertaintyOfFile(machine, ranks)
                        : machine.core() instanceof WorkCost work ? work.uncertainty() : 0);
        List<DoubleUnaryOperator> own = new ArrayList<>();
        if (slower > 1) {
            // On a slower machine, a latency counts as a shorter one does here.
            own.add(latency -> slower * rough.applyAsDouble(latency / slower));
        }
        if (machine.noise().any()) {
            own.add(roughOn.apply(reseeded(1)));
        }
        return new LatencyCurve(
                latency -> exactTime.applyAsDouble(machine.withReductionNanos(latency)),
                rough,
                Stream.of(Doubt.values())
                        .flatMap(doubt -> doubt.changed(machine, ranks).stream())
                        .map(roughOn)
                        .toList(),
                own,
                Machine.LONGEST_NANOS);
    }

    /**
     * {@return by what share the costs in a machine file may be off on so many ranks} That each doubling beyond those
     * that it knows is as unsure as a measurement is an assumption.
     */
    public static double uncertaintyOfFile(Machine machine, int ranks) {
        double stated = Objects.requireNonNull(machine.hardware()).uncertainty();
        return 1 - (1 - stated) * Math.pow(1 - WorkCalibration.LEAST_UNCERTAINTY, machine.doublingsBeyondKnown(ranks));
    }

    private Machine reseeded(int offset) {
        return machine.withNoise(machine.noise().withSeed(machine.noise().seed() + offset));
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
