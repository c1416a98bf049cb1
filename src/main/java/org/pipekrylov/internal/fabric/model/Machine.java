package org.pipekrylov.internal.fabric.model;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;
import org.pipekrylov.value.Progress;

/**
 * The machine that is modelled: its levels, what disturbs it, and which clock times it.
 *
 * @param fabric what reports call the link between nodes
 * @param placement of the ranks within a node. Where this is null, modelled ranks are packed, and real threads are
 *     dealt all the cores
 * @param reductionNanos added to each whole allreduce, spread over the hops of its critical path
 * @param hardware the machine file from which the levels came, before options changed them
 * @param simulated whether time is that of the virtual clock
 * @param core the speed at which that clock lets a core work. Where this is null, it is found for each solver
 */
public record Machine(
        String fabric,
        Hierarchy hierarchy,
        @Nullable Arrangement placement,
        double reductionNanos,
        Progress progress,
        Noise noise,
        @Nullable Hardware hardware,
        boolean simulated,
        @Nullable CoreSpeed core) {
    /** No injected delay is longer. */
    public static final double LONGEST_NANOS = 60e9;

    /** The host as it is, on the wall clock. */
    public static final Machine UNDELAYED = of(FabricPreset.NONE);

    public static Machine of(FabricPreset preset) {
        Hierarchy flat = Hierarchy.of(List.of(Level.of(Level.ALL, preset.link())), 1);
        return new Machine(preset.toString(), flat, null, 0, Progress.OFFLOAD, Noise.NONE, null, false, null);
    }

    public static Machine of(Hardware hardware) {
        MachineBuilder builder = new MachineBuilder();
        builder.hardware(hardware);
        return builder.build();
    }

    public Machine with(Hierarchy other) {
        return new Machine(fabric, other, placement, reductionNanos, progress, noise, hardware, simulated, core);
    }

    public Machine withPlacement(@Nullable Arrangement other) {
        return new Machine(fabric, hierarchy, other, reductionNanos, progress, noise, hardware, simulated, core);
    }

    public Machine withReductionNanos(double nanos) {
        return new Machine(fabric, hierarchy, placement, nanos, progress, noise, hardware, simulated, core);
    }

    public Machine withProgress(Progress other) {
        return new Machine(fabric, hierarchy, placement, reductionNanos, other, noise, hardware, simulated, core);
    }

    public Machine withNoise(Noise other) {
        return new Machine(fabric, hierarchy, placement, reductionNanos, progress, other, hardware, simulated, core);
    }

    /** {@return this machine on the virtual clock} */
    public Machine simulatedAt(@Nullable CoreSpeed speed) {
        return new Machine(fabric, hierarchy, placement, reductionNanos, progress, noise, hardware, true, speed);
    }

    /** {@return this machine, where all work takes so many times as long} Its core's speed must be known. */
    public Machine slowed(double factor) {
        return with(hierarchy.withEach(level -> level.slowed(factor)))
                .simulatedAt(Objects.requireNonNull(core).slowed(factor, factor));
    }

    public Layout layout(int ranks) {
        return new Layout(hierarchy, Objects.requireNonNullElse(placement, Arrangement.PACKED), ranks);
    }

    public int ranksPerNode() {
        return hierarchy.ranksPerNode();
    }

    /** {@return the link between nodes, which is free unless LogGP values describe it} */
    public LogGp link() {
        return hierarchy.network().link() instanceof LogGp link ? link : LogGp.FREE;
    }

    /** {@return whether anything at all is injected} */
    public boolean delays() {
        return delaysMessages() || !link().free() || reductionNanos > 0 || noise.any();
    }

    /** {@return whether a short message takes any time} */
    public boolean delaysMessages() {
        return link().oneWayNanos() > 0 || ranksPerNode() > 1 || (hardware != null && hardware.joinsCores());
    }

    /** {@return the link of the wall clock, whose machines have no levels within a node} */
    public LogGp between(int from, int to) {
        return from / ranksPerNode() == to / ranksPerNode() ? FabricPreset.SHM.link() : link();
    }

    /** {@return the one rate of all work, if that is how the core's speed was stated} */
    public OptionalDouble rankBandwidth() {
        return core instanceof CoreRates stated && stated.rates().byKind().isEmpty()
                ? OptionalDouble.of(stated.rates().bytesPerSecond())
                : OptionalDouble.empty();
    }

    /** {@return whether the speed of work is that which this computer shows for each solver} */
    public boolean calibratesHere() {
        return simulated && hardware == null && !(core instanceof CoreRates);
    }

    /** {@return whether a typical core stands in for one of which nothing is said} */
    public boolean assumesCore() {
        return hardware != null
                && hardware.core() == null
                && hardware.curves() == null
                && rankBandwidth().isEmpty();
    }

    /** {@return up to how many ranks the costs in the machine file hold, with so many on a node} */
    public int knownRanks() {
        if (hardware == null || !hardware.joinsCores()) {
            return Integer.MAX_VALUE;
        }
        Hierarchy stated = hardware.hierarchy();
        int oneNode = Math.min(ranksPerNode(), stated.ranksPerNode());
        if (hardware.measured()) {
            return ranksPerNode() == stated.ranksPerNode()
                    ? hardware.measuredRanks()
                    : Math.min(hardware.measuredRanks(), oneNode);
        }
        int cores = stated.levels().get(stated.node()).cores();
        boolean grown = cores > 1 && ranksPerNode() > cores;
        return grown ? cores : hierarchy.linksNodes() ? Integer.MAX_VALUE : ranksPerNode();
    }

    /** {@return whether the costs of so many ranks are inferred from those of fewer} */
    public boolean extrapolates(int ranks) {
        return ranks > knownRanks();
    }

    /** {@return how often the known rank count must double to reach another, or 0 if that is known too} */
    public double doublingsBeyondKnown(int ranks) {
        return extrapolates(ranks) ? Math.log((double) ranks / knownRanks()) / Math.log(2) : 0;
    }
}
