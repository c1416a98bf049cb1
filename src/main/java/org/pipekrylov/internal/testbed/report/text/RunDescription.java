package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.model.Calibration;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.fabric.model.SharedMemory;
import org.pipekrylov.internal.fabric.model.WorkCost;
import org.pipekrylov.internal.solver.engine.SetupStatistics;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.value.Progress;

/** Says how a run was made: its system, ranks, clock and network. */
public final class RunDescription {
    private RunDescription() {}

    public static String size(MeasuredSolver solver) {
        return Format.counted(solver.rows(), "row") + ", " + Format.count(solver.entries())
                + (solver.entries() == 1 ? " stored entry" : " stored entries");
    }

    public static String ranks(Measurement run) {
        // A lone rank's share is the whole machine.
        boolean pinned = run.quality().placement().bindings().size() > 1 && !run.simulated();
        SetupStatistics statistics = run.solver().statistics();
        return Format.counted(run.ranks(), pinned ? "pinned rank" : "rank")
                + (run.ranks() == 1
                        ? ""
                        : ", partition " + statistics.partition() + " with " + Format.count(statistics.haloEntries())
                                + " halo entries");
    }

    public static String clock(Measurement run) {
        WorkCost cost = run.machine().work();
        if (cost == null) {
            return "Times are measured on the wall clock, with "
                    + run.settings().ranks().kernels() + " kernels.";
        }
        return "Times are SIMULATED on the virtual clock, with work "
                + (cost.calibrated()
                        ? run.machine().calibration() != null
                                ? "at the rates in the machine file."
                                : "calibrated on this machine, so they vary with its load."
                        : "at " + Format.digits(1 / cost.vector()) + " GB/s a rank.")
                + sharing(run.machine().memory());
    }

    private static String sharing(SharedMemory memory) {
        return !memory.limits()
                ? ""
                : (memory.ranks() == Integer.MAX_VALUE
                                ? " All ranks share one node's "
                                : " The " + memory.ranks() + " ranks of a node share ")
                        + Format.digits(memory.bytesPerSecond() / 1e9) + " GB/s.";
    }

    /** {@return what carried a run's messages, given the part of its modelled network that is worth telling} */
    public static String network(Measurement run, Conditions conditions) {
        Host host = run.host();
        return !run.overMpi()
                ? network(conditions)
                : "Real network: " + host.mpiLibrary() + ", on " + Format.counted(host.nodes(), "node") + "; "
                        + progress(conditions) + ".";
    }

    private static String progress(Conditions conditions) {
        return "progress "
                + Format.listed(
                        conditions.modes().stream().map(Progress::toString).toList());
    }

    private static String network(Conditions conditions) {
        Machine machine = conditions.typical();
        Noise noise = machine.noise();
        List<String> parts = new ArrayList<>();
        Calibration calibration = machine.calibration();
        if (calibration != null) {
            parts.add("as measured" + (calibration.description().isEmpty() ? "" : " on " + calibration.description()));
        }
        if (machine.link().oneWayNanos() > 0) {
            parts.add("fabric " + machine.fabric() + ", "
                    + Format.time(machine.link().oneWayNanos()) + " a message");
        } else if (calibration == null) {
            parts.add("no delay on messages");
        }
        if (machine.ranksPerNode() > 1) {
            parts.add(machine.ranksPerNode() + " ranks a node");
        }
        if (machine.reductionNanos() > 0) {
            parts.add(Format.time(machine.reductionNanos()) + " added to each reduction");
        }
        parts.add(progress(conditions));
        if (noise.jitterNanos() > 0) {
            parts.add("jitter " + Format.time(noise.jitterNanos()));
        }
        if (noise.interrupts()) {
            parts.add(Format.digits(noise.interruptionsPerSecond()) + " interruptions a second of "
                    + Format.time(noise.interruptionNanos()));
        }
        if (noise.any()) {
            parts.add("seed " + noise.seed() + (conditions.varyNoise() ? "; and the same without that noise" : ""));
        }
        return "Modelled network: " + String.join("; ", parts) + ".";
    }
}
