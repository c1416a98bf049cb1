package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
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
        Machine machine = run.machine();
        if (!machine.simulated()) {
            return "Times are measured on the wall clock, with "
                    + run.settings().ranks().kernels() + " kernels.";
        }
        return "Times are SIMULATED on the virtual clock, with work " + work(machine) + sharing(machine.hierarchy());
    }

    private static String work(Machine machine) {
        Hardware hardware = machine.hardware();
        if (machine.rankBandwidth().isPresent()) {
            return "at " + Format.digits(machine.rankBandwidth().getAsDouble() / 1e9) + " GB/s a rank.";
        } else if (hardware == null) {
            return "calibrated on this machine, so they vary with its load.";
        }
        return machine.assumesCore()
                ? "at the rates of a typical core."
                : hardware.joinsCores() || hardware.description().isEmpty()
                        ? "at the rates in the machine file."
                        : "at the rates of " + hardware.description() + ".";
    }

    private static String sharing(Hierarchy hierarchy) {
        StringBuilder text = new StringBuilder();
        for (Level level : hierarchy.levels()) {
            List<String> shared = new ArrayList<>();
            if (level.cache() != null) {
                shared.add(Format.digits(level.cache().bytes() / 0x1p20) + " MiB of cache");
            }
            if (level.memory() != null) {
                shared.add(Format.digits(level.memory().bytesPerSecond() / 1e9) + " GB/s");
            }
            if (!shared.isEmpty()) {
                text.append(sharers(level)).append(Format.listed(shared)).append('.');
            }
        }
        return text.toString();
    }

    private static String sharers(Level level) {
        return switch (level.cores()) {
            case 1 -> " A core has ";
            case Level.ALL -> " All ranks share one node's ";
            default -> " Each " + level.cores() + " cores share ";
        };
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

    private static Optional<String> withinNode(Hierarchy hierarchy) {
        List<String> times = IntStream.rangeClosed(0, hierarchy.node())
                .filter(place -> hierarchy.levels().get(place).cores() > 1)
                .mapToDouble(place -> hierarchy.link(place).transitNanos(1))
                .sorted()
                .mapToObj(Format::time)
                .distinct()
                .toList();
        return times.stream()
                .findFirst()
                .map(least -> least + (times.size() > 1 ? " to " + times.get(times.size() - 1) : "")
                        + " a message within a node");
    }

    private static String network(Conditions conditions) {
        Machine machine = conditions.typical();
        Noise noise = machine.noise();
        List<String> parts = new ArrayList<>();
        Hardware hardware = machine.hardware();
        boolean joined = hardware != null && hardware.joinsCores();
        if (hardware != null && joined) {
            boolean measured = hardware.measured();
            if (!hardware.description().isEmpty()) {
                parts.add((measured ? "as measured on " : "as described for ") + hardware.description());
            } else if (measured) {
                parts.add("as measured");
            }
            withinNode(machine.hierarchy()).ifPresent(parts::add);
        }
        if (machine.link().oneWayNanos() > 0) {
            String fabric = machine.fabric().equals(FabricPreset.NONE.toString()) && joined
                    ? ""
                    : "fabric " + machine.fabric() + ", ";
            parts.add(fabric + Format.time(machine.link().oneWayNanos()) + " a message"
                    + (machine.ranksPerNode() > 1 ? " between nodes" : ""));
        } else if (!joined) {
            parts.add("no delay on messages");
        }
        if (machine.ranksPerNode() > 1) {
            parts.add(machine.ranksPerNode() + " ranks a node");
        }
        if (!conditions.placements().isEmpty() && (joined || hardware == null)) {
            parts.add("placement "
                    + Format.listed(conditions.placements().stream()
                            .map(Arrangement::toString)
                            .toList()));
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
