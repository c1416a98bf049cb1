package org.pipekrylov.internal.fabric.model;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.value.Progress;

/** Takes what a user says of a {@link Machine}, in any order, and checks it. The commands and the API both fill it. */
public final class MachineBuilder {
    private @Nullable String fabric;
    private FabricPreset usualFabric = FabricPreset.NONE;
    private @Nullable Double latency;
    private double reductionLatency;
    private @Nullable Integer ranksPerNode;
    private @Nullable Arrangement placement;
    private @Nullable Progress progress;
    private Noise noise = Noise.NONE;
    private boolean simulated;
    private @Nullable CoreRates core;
    private @Nullable Rates nodeMemory;
    private @Nullable Hardware hardware;

    /** {@return a time} It throws unless that can be a delay. */
    public static double delay(String what, double nanos) {
        if (!(nanos >= 0 && nanos <= Machine.LONGEST_NANOS)) {
            throw new IllegalArgumentException(what + " must be from 0 to 60 s, not " + nanos + " ns");
        }
        return nanos;
    }

    /** Takes a preset's name, or LogGP values. */
    public void fabric(String text) {
        Quantities.link(text);
        fabric = text.contains("=") ? text : text.strip().toLowerCase(Locale.ROOT);
    }

    /** Takes the link between nodes for a user who says nothing of it. */
    public void usualFabric(FabricPreset preset) {
        usualFabric = preset;
    }

    public void latency(double nanos) {
        latency = delay("the latency", nanos);
    }

    public void reductionLatency(double nanos) {
        reductionLatency = delay("the reduction latency", nanos);
    }

    public void ranksPerNode(int ranks) {
        if (ranks < 1) {
            throw new BadInputException("{--ranks-per-node} must be at least 1, not " + ranks);
        }
        ranksPerNode = ranks;
    }

    public void placement(Arrangement arrangement) {
        placement = arrangement;
    }

    public void progress(Progress mode) {
        progress = mode;
    }

    public void jitter(double nanos) {
        noise = new Noise(
                delay("the jitter", nanos), noise.interruptionsPerSecond(), noise.interruptionNanos(), noise.seed());
    }

    public void interruptions(double perSecond, double nanos) {
        if (!(perSecond >= 0 && perSecond <= 1e7)) {
            throw new BadInputException("{--interrupt-rate} must be from 0 to 1e7, not " + perSecond);
        }
        noise = new Noise(noise.jitterNanos(), perSecond, delay("an interruption", nanos), noise.seed());
    }

    public void seed(long seed) {
        noise = noise.withSeed(seed);
    }

    public void virtualClock() {
        simulated = true;
    }

    public void rankBandwidth(double bytesPerSecond) {
        core = CoreRates.ofBandwidth(bandwidth(bytesPerSecond));
        simulated = true;
    }

    public void nodeBandwidth(double bytesPerSecond) {
        nodeMemory = Rates.of(bandwidth(bytesPerSecond));
        simulated = true;
    }

    public void hardware(Hardware described) {
        hardware = described;
        simulated = true;
    }

    public Machine build() {
        boolean joined = hardware != null && hardware.joinsCores();
        Hierarchy levels = Hierarchy.of(
                hardware == null ? List.of() : hardware.levels(),
                Objects.requireNonNullElse(ranksPerNode, hardware == null ? 0 : hardware.ranksPerNode()));
        // A node's bandwidth without its size stands for one big node.
        boolean oneNode = nodeMemory != null && ranksPerNode == null && !joined;
        if (nodeMemory != null) {
            Rates stated = levels.network().memory();
            Rates ofAll = stated != null && stated.bytesPerSecond() < nodeMemory.bytesPerSecond() ? stated : nodeMemory;
            levels = oneNode
                    ? levels.with(levels.node() + 1, level -> level.withMemory(ofAll))
                    : levels.withNodeMemory(nodeMemory);
        }
        FabricPreset usual = joined
                ? FabricPreset.NONE
                : oneNode && usualFabric != FabricPreset.NONE ? FabricPreset.SHM : usualFabric;
        if (!joined || fabric != null || latency != null) {
            LogGp link = link(levels.network().link(), usual);
            // A machine that was measured cannot have a network that is faster than all its messages.
            boolean measured = hardware != null && joined && hardware.measured();
            levels = levels.withNetwork(measured && link.free() ? null : link);
        }
        return new Machine(
                Objects.requireNonNullElse(fabric, usual.toString()),
                levels,
                placement == null && hardware != null ? Arrangement.PACKED : placement,
                reductionLatency,
                Objects.requireNonNullElse(
                        progress, hardware == null || hardware.movesOn() ? Progress.OFFLOAD : Progress.NONE),
                noise,
                hardware,
                simulated,
                core != null || hardware == null || hardware.curves() != null
                        ? core
                        : Objects.requireNonNullElse(hardware.core(), CoreRates.TYPICAL));
    }

    /** Returns the link between nodes, given the one that the machine file states. */
    private LogGp link(@Nullable LinkCost stated, FabricPreset usual) {
        if (stated instanceof MeasuredLink) {
            throw new BadInputException((fabric != null ? "{--fabric}" : "{--latency}")
                    + " cannot replace the link between nodes that the machine file has measured; edit"
                    + " the file, or add {--reduction-latency}");
        }
        LogGp link = fabric != null ? Quantities.link(fabric) : stated instanceof LogGp own ? own : usual.link();
        return latency == null ? link : link.withOneWay(latency);
    }

    private static double bandwidth(double bytesPerSecond) {
        if (!(bytesPerSecond >= 1 && Double.isFinite(bytesPerSecond))) {
            throw new IllegalArgumentException("the bandwidth must be finite and at least 1, not " + bytesPerSecond);
        }
        return bytesPerSecond;
    }
}
