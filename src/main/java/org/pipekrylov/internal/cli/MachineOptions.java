package org.pipekrylov.internal.cli;

import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.Values.Bandwidth;
import org.pipekrylov.internal.cli.Values.ClockKind;
import org.pipekrylov.internal.cli.Values.Fabric;
import org.pipekrylov.internal.cli.Values.Time;
import org.pipekrylov.internal.experiment.Machine;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.fabric.model.Preset;
import org.pipekrylov.internal.fabric.model.Progress;
import picocli.CommandLine.Option;

/** The options that describe the modelled machine and its clock. */
final class MachineOptions {
    @Option(
            names = "--fabric",
            paramLabel = "FABRIC",
            description = "The cost of every message: none, shm, ib-qdr, ib-fdr, ib-edr, ib-hdr, efa, tcp, or LogGP"
                    + " values such as L=1us,o=100ns,g=150ns,G=0.1ns. G is a time for each byte, or a"
                    + " bandwidth such as 12GB/s. Default: none; ib-qdr for scale.")
    private @Nullable Fabric fabric;

    @Option(
            names = "--latency",
            paramLabel = "TIME",
            description = "One-way time of a message, in place of the fabric's: 800ns, 1.3us, 2ms.")
    private @Nullable Time latency;

    @Option(
            names = "--ranks-per-node",
            paramLabel = "N",
            description = "So many consecutive ranks talk through shared memory, and on the virtual clock share"
                    + " one link to the other nodes. Default: 1.")
    private int ranksPerNode = 1;

    @Option(
            names = "--progress",
            paramLabel = "MODE",
            description = "Who forwards a reduction's stages: offload (the network), poll (the rank, between chunks"
                    + " of work) or none (the rank, once it waits). Default: offload.")
    private Progress progress = Progress.OFFLOAD;

    @Option(
            names = "--clock",
            paramLabel = "CLOCK",
            description = "wall (real time, needs a core for each rank) or virtual (simulated time, up to 4096"
                    + " ranks). Default: wall; virtual for scale.")
    private @Nullable ClockKind clock;

    @Option(
            names = "--rank-bandwidth",
            paramLabel = "RATE",
            description = "The speed of a rank's work on the virtual clock, such as 5GB/s. Default: calibrated here.")
    private @Nullable Bandwidth rankBandwidth;

    @Option(names = "--jitter", paramLabel = "TIME", description = "Mean of a random delay on every message.")
    private Time jitter = Time.ZERO;

    @Option(
            names = "--interrupt-rate",
            paramLabel = "N",
            description = "How often, in a second of its work, the operating system interrupts a rank.")
    private double interruptRate;

    @Option(names = "--interrupt-length", paramLabel = "TIME", description = "How long each interruption lasts.")
    private Time interruptLength = Time.ZERO;

    @Option(names = "--seed", paramLabel = "N", description = "Of the jitter and the interruptions. Default: 1.")
    private long seed = 1;

    Machine machine(Preset defaultFabric, ClockKind defaultClock, Time reductionLatency) {
        boolean simulated = Objects.requireNonNullElse(clock, defaultClock) == ClockKind.VIRTUAL;
        if (rankBandwidth != null && !simulated) {
            throw new IllegalArgumentException("--rank-bandwidth applies only to --clock virtual");
        } else if (ranksPerNode < 1) {
            throw new IllegalArgumentException("--ranks-per-node must be at least 1, not " + ranksPerNode);
        } else if (!(interruptRate >= 0 && interruptRate <= 1e7)) {
            throw new IllegalArgumentException("--interrupt-rate must be from 0 to 1e7, not " + interruptRate);
        } else if ((interruptRate > 0) != (interruptLength.nanos() > 0)) {
            throw new IllegalArgumentException("--interrupt-rate and --interrupt-length need each other");
        }
        Fabric chosen = Objects.requireNonNullElse(fabric, Fabric.of(defaultFabric));
        LogGp link = latency == null ? chosen.link() : chosen.link().withOneWay(latency.nanos());
        Network network = new Network(
                chosen.name(),
                link,
                ranksPerNode,
                reductionLatency.nanos(),
                progress,
                new Noise(jitter.nanos(), interruptRate, interruptLength.nanos(), seed));
        return new Machine(
                network,
                simulated,
                rankBandwidth == null ? OptionalDouble.empty() : OptionalDouble.of(rankBandwidth.bytesPerSecond()));
    }
}
