package org.pipekrylov.internal.testbed.measurement;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.model.MeasuredWork;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.WorkCost;
import org.pipekrylov.internal.solver.engine.Hatch;
import org.pipekrylov.internal.solver.engine.SetupStatistics;

/**
 * The machine that a user asks for.
 *
 * @param simulated whether time is that of the virtual clock
 * @param rankBandwidth the bytes a second at which a virtual rank works, or nothing to take that from the measured
 *     network, or else to calibrate it here
 */
public record Machine(Network network, boolean simulated, OptionalDouble rankBandwidth) {
    /** How the commands read a testbed. */
    public static final Hatch<Machine> OF_TESTBED = new Hatch<>();

    public static Machine wall(Network network) {
        return new Machine(network, false, OptionalDouble.empty());
    }

    public static Machine virtual(Network network, double rankBandwidth) {
        return new Machine(network, true, OptionalDouble.of(rankBandwidth));
    }

    /** {@return the conditions for a bench, calibrated if need be} */
    Conditions conditionsFor(SolverBench bench) {
        return !simulated
                ? Conditions.wall(network)
                : Conditions.virtual(network, statedCost(bench.subject()).orElseGet(() -> WorkCalibration.of(bench)
                        .get(0)));
    }

    public boolean needsCalibration() {
        return rankBandwidth.isEmpty() && network.measured() == null;
    }

    /** {@return the cost of a solver's work on the virtual clock, unless that needs a calibration here} */
    public Optional<WorkCost> statedCost(MeasuredSolver subject) {
        if (rankBandwidth.isPresent()) {
            return Optional.of(WorkCost.ofBandwidth(rankBandwidth.getAsDouble()));
        }
        return Optional.ofNullable(network.measured()).map(machine -> {
            MeasuredWork work = machine.work();
            ToDoubleFunction<List<MeasuredWork.Rate>> cost =
                    rates -> MeasuredWork.nanosPerByte(rates, subject.workingBytes());
            SetupStatistics prepared = subject.prepared();
            double irregular =
                    prepared.irregularBytes() / Math.max(1, prepared.irregularBytes() + prepared.stencilBytes());
            double product = irregular * cost.applyAsDouble(work.irregular())
                    + (1 - irregular) * cost.applyAsDouble(work.stencil());
            double preconditioner =
                    switch (subject.preconditionerKind().work()) {
                        case VECTOR_PASSES -> cost.applyAsDouble(work.vector());
                        case TRIANGULAR_SOLVES -> cost.applyAsDouble(work.triangular());
                        case PRODUCTS_AND_PASSES -> (product + cost.applyAsDouble(work.vector())) / 2;
                    };
            return new WorkCost(
                    product,
                    preconditioner,
                    cost.applyAsDouble(work.vector())
                            * subject.setup().declarations().distinctShare(),
                    WorkCalibration.LEAST_DOUBT);
        });
    }
}
