package org.pipekrylov.internal.fabric.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.value.Progress;

/**
 * The modelled machine.
 *
 * @param name what reports call the link
 * @param link the cost of every message between nodes
 * @param ranksPerNode how many consecutive ranks talk through {@link FabricPreset#SHM} instead
 * @param reductionNanos added to each whole allreduce, spread over the hops of its critical path
 * @param measured costs that the virtual clock takes in the place of those links. The first one then serves only if
 *     none between nodes was measured
 */
public record Network(
        String name,
        LogGp link,
        int ranksPerNode,
        double reductionNanos,
        Progress progress,
        Noise noise,
        @Nullable Calibration measured) {
    /** No injected delay is longer. */
    public static final double LONGEST_NANOS = 60e9;

    public static final Network NONE = of(FabricPreset.NONE);

    public static Network of(FabricPreset preset) {
        return new Network(preset.toString(), preset.link(), 1, 0, Progress.OFFLOAD, Noise.NONE, null);
    }

    public static Network of(Calibration machine) {
        return new Network(
                FabricPreset.NONE.toString(),
                LogGp.FREE,
                machine.ranksPerNode(),
                0,
                machine.movesOn() ? Progress.OFFLOAD : Progress.NONE,
                Noise.NONE,
                machine);
    }

    public Network withReductionNanos(double nanos) {
        return new Network(name, link, ranksPerNode, nanos, progress, noise, measured);
    }

    public Network withRanksPerNode(int ranks) {
        return new Network(name, link, ranks, reductionNanos, progress, noise, measured);
    }

    public Network withProgress(Progress mode) {
        return new Network(name, link, ranksPerNode, reductionNanos, mode, noise, measured);
    }

    public Network withNoise(Noise disturbances) {
        return new Network(name, link, ranksPerNode, reductionNanos, progress, disturbances, measured);
    }

    /** {@return whether anything at all is injected} */
    public boolean delays() {
        return !link.free() || ranksPerNode > 1 || reductionNanos > 0 || noise.any() || measured != null;
    }

    public LogGp between(int from, int to) {
        return from / ranksPerNode == to / ranksPerNode ? FabricPreset.SHM.link() : link;
    }

    /** {@return up to how many ranks the measured costs hold, with so many on a node} */
    public int measuredRanks() {
        if (measured == null) {
            return 0;
        }
        int most = measured.reductions().get(measured.reductions().size() - 1).ranks();
        return ranksPerNode == measured.ranksPerNode()
                ? most
                : Math.min(most, Math.min(ranksPerNode, measured.ranksPerNode()));
    }

    /** {@return whether the costs of so many ranks are inferred from those measured on fewer} */
    public boolean extrapolates(int ranks) {
        return measured != null && ranks > measuredRanks();
    }

    /** {@return whether messages between nodes have a link of their own, and need not be costed as within one} */
    public boolean linksNodes() {
        return measured == null || measured.betweenNodes() != null || !link.free();
    }

    /** {@return the cost of a halo's message on the virtual clock} */
    public LinkCost cost(int from, int to) {
        if (measured == null) {
            return between(from, to);
        }
        if (from / ranksPerNode == to / ranksPerNode || !linksNodes()) {
            return Objects.requireNonNullElse(measured.withinNode(), FabricPreset.SHM.link());
        }
        return Objects.requireNonNullElse(measured.betweenNodes(), link);
    }
}
