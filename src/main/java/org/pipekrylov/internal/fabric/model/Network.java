package org.pipekrylov.internal.fabric.model;

/**
 * The modelled machine.
 *
 * @param name what reports call the link
 * @param link the cost of every message between nodes
 * @param ranksPerNode how many consecutive ranks talk through {@link Preset#SHM} instead
 * @param reductionNanos added to each whole allreduce, spread over the hops of its critical path
 */
public record Network(
        String name, LogGp link, int ranksPerNode, double reductionNanos, Progress progress, Noise noise) {
    public static final Network NONE = of(Preset.NONE);

    public static Network of(Preset preset) {
        return new Network(preset.toString(), preset.link(), 1, 0, Progress.OFFLOAD, Noise.NONE);
    }

    public Network withReductionNanos(double nanos) {
        return new Network(name, link, ranksPerNode, nanos, progress, noise);
    }

    public Network withRanksPerNode(int ranks) {
        return new Network(name, link, ranks, reductionNanos, progress, noise);
    }

    public Network withProgress(Progress mode) {
        return new Network(name, link, ranksPerNode, reductionNanos, mode, noise);
    }

    public Network withNoise(Noise disturbances) {
        return new Network(name, link, ranksPerNode, reductionNanos, progress, disturbances);
    }

    /** {@return whether anything at all is injected} */
    public boolean delays() {
        return !link.free() || ranksPerNode > 1 || reductionNanos > 0 || noise.any();
    }

    public LogGp between(int from, int to) {
        return from / ranksPerNode == to / ranksPerNode ? Preset.SHM.link() : link;
    }
}
