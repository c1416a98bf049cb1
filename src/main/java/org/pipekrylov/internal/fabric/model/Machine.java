package org.pipekrylov.internal.fabric.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.value.Progress;

/**
 * The machine that is modelled: what its messages cost, what disturbs it, and which clock times it.
 *
 * @param fabric what reports call the link
 * @param link the cost of every message between nodes
 * @param ranksPerNode how many consecutive ranks talk through {@link FabricPreset#SHM} instead
 * @param reductionNanos added to each whole allreduce, spread over the hops of its critical path
 * @param calibration costs that the virtual clock takes in the place of those links. The first one then serves only if
 *     none between nodes was measured
 * @param simulated whether time is that of the virtual clock
 * @param work what that clock charges for it. Where this is null, it is found for each solver
 * @param memory what slows that work down on a full node
 */
public record Machine(
        String fabric,
        LogGp link,
        int ranksPerNode,
        double reductionNanos,
        Progress progress,
        Noise noise,
        @Nullable Calibration calibration,
        boolean simulated,
        @Nullable WorkCost work,
        SharedMemory memory) {
    /** No injected delay is longer. */
    static final double LONGEST_NANOS = 60e9;

    /** The host as it is, on the wall clock. */
    public static final Machine UNDELAYED = of(FabricPreset.NONE);

    public static Machine of(FabricPreset preset) {
        return new Machine(
                preset.toString(),
                preset.link(),
                1,
                0,
                Progress.OFFLOAD,
                Noise.NONE,
                null,
                false,
                null,
                SharedMemory.UNLIMITED);
    }

    public static Machine of(Calibration calibration) {
        return new Machine(
                FabricPreset.NONE.toString(),
                LogGp.FREE,
                calibration.ranksPerNode(),
                0,
                calibration.movesOn() ? Progress.OFFLOAD : Progress.NONE,
                Noise.NONE,
                calibration,
                true,
                null,
                SharedMemory.UNLIMITED);
    }

    public Machine withLink(LogGp other) {
        return new Machine(
                fabric, other, ranksPerNode, reductionNanos, progress, noise, calibration, simulated, work, memory);
    }

    public Machine withReductionNanos(double nanos) {
        return new Machine(fabric, link, ranksPerNode, nanos, progress, noise, calibration, simulated, work, memory);
    }

    public Machine withRanksPerNode(int ranks) {
        return new Machine(fabric, link, ranks, reductionNanos, progress, noise, calibration, simulated, work, memory);
    }

    public Machine withProgress(Progress other) {
        return new Machine(
                fabric, link, ranksPerNode, reductionNanos, other, noise, calibration, simulated, work, memory);
    }

    public Machine withNoise(Noise other) {
        return new Machine(
                fabric, link, ranksPerNode, reductionNanos, progress, other, calibration, simulated, work, memory);
    }

    /** {@return this machine on the virtual clock} */
    public Machine simulatedAt(@Nullable WorkCost cost) {
        return new Machine(
                fabric, link, ranksPerNode, reductionNanos, progress, noise, calibration, true, cost, memory);
    }

    /** {@return whether anything at all is injected} */
    public boolean delays() {
        return !link.free() || ranksPerNode > 1 || reductionNanos > 0 || noise.any() || calibration != null;
    }

    public LogGp between(int from, int to) {
        return from / ranksPerNode == to / ranksPerNode ? FabricPreset.SHM.link() : link;
    }

    /** {@return up to how many ranks the measured costs hold, with so many on a node} */
    public int measuredRanks() {
        if (calibration == null) {
            return 0;
        }
        int most = calibration
                .reductions()
                .get(calibration.reductions().size() - 1)
                .ranks();
        return ranksPerNode == calibration.ranksPerNode()
                ? most
                : Math.min(most, Math.min(ranksPerNode, calibration.ranksPerNode()));
    }

    /** {@return whether the costs of so many ranks are inferred from those measured on fewer} */
    public boolean extrapolates(int ranks) {
        return calibration != null && ranks > measuredRanks();
    }

    /** {@return how often the measured rank count must double to reach another, or 0 within the measurements} */
    public double doublingsBeyondMeasurement(int ranks) {
        return extrapolates(ranks) ? Math.log((double) ranks / measuredRanks()) / Math.log(2) : 0;
    }

    /** {@return whether messages between nodes have a link of their own, and need not be costed as within one} */
    public boolean linksNodes() {
        return calibration == null || calibration.betweenNodes() != null || !link.free();
    }

    /** {@return the cost of a halo's message on the virtual clock} */
    public LinkCost cost(int from, int to) {
        if (calibration == null) {
            return between(from, to);
        }
        if (from / ranksPerNode == to / ranksPerNode || !linksNodes()) {
            return Objects.requireNonNullElse(calibration.withinNode(), FabricPreset.SHM.link());
        }
        return Objects.requireNonNullElse(calibration.betweenNodes(), link);
    }
}
