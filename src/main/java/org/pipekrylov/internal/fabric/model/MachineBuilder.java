package org.pipekrylov.internal.fabric.model;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.value.Progress;

/** Takes what a user says of a {@link Machine}, in any order, and checks it. The commands and the API both fill it. */
public final class MachineBuilder {
    private @Nullable String fabric;
    private LogGp link = LogGp.FREE;
    private @Nullable Double latency;
    private double reductionLatency;
    private @Nullable Integer ranksPerNode;
    private @Nullable Progress progress;
    private Noise noise = Noise.NONE;
    private boolean simulated;
    private @Nullable WorkCost work;
    private double nodeBandwidth = Double.POSITIVE_INFINITY;
    private @Nullable Calibration calibration;

    /** {@return a time} It throws unless that can be a delay. */
    public static double delay(String what, double nanos) {
        if (!(nanos >= 0 && nanos <= Machine.LONGEST_NANOS)) {
            throw new IllegalArgumentException(what + " must be from 0 to 60 s, not " + nanos + " ns");
        }
        return nanos;
    }

    /** Takes a preset's name, or LogGP values. */
    public void fabric(String text) {
        link = Quantities.link(text);
        fabric = text.contains("=") ? text : text.strip().toLowerCase(Locale.ROOT);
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
        work = WorkCost.ofBandwidth(bandwidth(bytesPerSecond));
        simulated = true;
    }

    public void nodeBandwidth(double bytesPerSecond) {
        nodeBandwidth = bandwidth(bytesPerSecond);
        simulated = true;
    }

    public void calibration(Calibration measured) {
        calibration = measured;
        simulated = true;
    }

    public Machine build() {
        if (calibration != null && calibration.betweenNodes() != null && (fabric != null || latency != null)) {
            throw new BadInputException((fabric != null ? "{--fabric}" : "{--latency}")
                    + " cannot replace the link between nodes that the machine file has measured; edit"
                    + " the file, or add {--reduction-latency}");
        }
        Machine usual = calibration == null ? Machine.UNDELAYED : Machine.of(calibration);
        // A node's bandwidth without its size stands for one big node.
        int sharing = Objects.requireNonNullElse(
                ranksPerNode, calibration == null ? Integer.MAX_VALUE : usual.ranksPerNode());
        return new Machine(
                Objects.requireNonNullElse(fabric, usual.fabric()),
                latency == null ? link : link.withOneWay(latency),
                Objects.requireNonNullElse(ranksPerNode, usual.ranksPerNode()),
                reductionLatency,
                Objects.requireNonNullElse(progress, usual.progress()),
                noise,
                calibration,
                simulated,
                work,
                new SharedMemory(nodeBandwidth, sharing));
    }

    private static double bandwidth(double bytesPerSecond) {
        if (!(bytesPerSecond >= 1 && Double.isFinite(bytesPerSecond))) {
            throw new IllegalArgumentException("the bandwidth must be finite and at least 1, not " + bytesPerSecond);
        }
        return bytesPerSecond;
    }
}
