package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.cli.OptionTypes.Bandwidth;
import org.pipekrylov.internal.cli.OptionTypes.ClockKind;
import org.pipekrylov.internal.cli.OptionTypes.Fabric;
import org.pipekrylov.internal.cli.OptionTypes.Time;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MachineBuilder;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.machinefile.MachineFile;
import org.pipekrylov.value.Progress;
import picocli.CommandLine.Option;

/** The options that describe the modelled machine and its clock. */
final class MachineOptions {
    /** The options that model a network. */
    private static final List<String> NOT_FOR_MPI = List.of(
            "--fabric",
            "--latency",
            "--reduction-latency",
            "--ranks-per-node",
            "--rank-bandwidth",
            "--node-bandwidth",
            "--machine",
            "--jitter",
            "--interrupt-rate",
            "--interrupt-length",
            "--seed",
            "--noise");

    @Option(
            names = "--fabric",
            paramLabel = "FABRIC",
            description = "The cost of every message: none, shm, ib-qdr, ib-fdr, ib-edr, ib-hdr, efa, tcp, or LogGP"
                    + " values such as L=1us,o=100ns,g=150ns,G=0.1ns. G is a time for each byte, or a"
                    + " bandwidth such as 12GB/s. Default: none; ib-qdr for scale, or shm on one node.")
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
                    + " one link to the other nodes. Default: 1, or the cores of the --machine's node.")
    private @Nullable Integer ranksPerNode;

    @Option(
            names = "--progress",
            paramLabel = "MODE",
            description = "Who forwards a reduction's stages: offload (the network), poll (the rank, between chunks"
                    + " of work) or none (the rank, once it waits). Default: offload; none over MPI, where"
                    + " poll is MPI_Test. sweep and scale take a list.")
    private OptionTypes.@Nullable ProgressModes progress;

    @Option(
            names = "--placement",
            paramLabel = "packed|spread",
            description = "Which cores of a node the ranks take, modelled or real: packed fills one cache and NUMA"
                    + " domain after another, and spread takes turns among them. Default: packed on a --machine;"
                    + " threads are dealt all cores. sweep and scale take both, as a list.")
    private OptionTypes.@Nullable Placements placement;

    @Option(
            names = "--clock",
            paramLabel = "CLOCK",
            description = "wall (real time, needs a core for each rank) or virtual (simulated time, up to 4096"
                    + " ranks). Default: wall; virtual for scale.")
    private @Nullable ClockKind clock;

    @Option(
            names = "--rank-bandwidth",
            paramLabel = "RATE",
            description = "Use the virtual clock, with this speed of a rank's work, such as 5GB/s. Default: calibrated"
                    + " here.")
    private @Nullable Bandwidth rankBandwidth;

    @Option(
            names = "--node-bandwidth",
            paramLabel = "RATE",
            description = "Use the virtual clock, on which the ranks of a node share this memory bandwidth, such as"
                    + " 200GB/s. Unless --ranks-per-node or --machine gives a node's size, all ranks are on one.")
    private @Nullable Bandwidth nodeBandwidth;

    @Option(
            names = "--machine",
            paramLabel = "NAME|FILE",
            description = "Use the virtual clock, on a machine: classroom, two-socket, cluster, or a file that you or"
                    + " calibrate wrote.")
    private @Nullable Path machineFile;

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

    @Option(
            names = "--noise",
            paramLabel = "on|off",
            description = "Whether the jitter and the interruptions apply. sweep and scale take both, as a list.")
    private OptionTypes.@Nullable Switches noise;

    /** {@return the machine of a command that has only one} */
    Machine single(FabricPreset defaultFabric, ClockKind defaultClock, Time reductionLatency, Console console)
            throws IOException {
        SolverOptions.refuseList("--progress", modes());
        SolverOptions.refuseList("--noise", noisy());
        SolverOptions.refuseList("--placement", placements());
        return conditions(defaultFabric, defaultClock, reductionLatency, console)
                .typical();
    }

    Conditions conditions(FabricPreset defaultFabric, ClockKind defaultClock, Time reductionLatency, Console console)
            throws IOException {
        return Conditions.of(machine(defaultFabric, defaultClock, reductionLatency, console), modes(), noisy())
                .placed(placements());
    }

    private List<Arrangement> placements() {
        return placement == null ? List.of() : placement.values();
    }

    private List<Progress> modes() {
        return progress == null ? List.of() : progress.values();
    }

    private List<Boolean> noisy() {
        return noise == null
                ? List.of()
                : noise.values().stream().map(OptionTypes.Switch.ON::equals).toList();
    }

    private Machine machine(FabricPreset defaultFabric, ClockKind defaultClock, Time reductionLatency, Console console)
            throws IOException {
        if (!console.processes().injectsDelays()) {
            return real(console);
        }
        boolean simulated = Objects.requireNonNullElse(
                        clock,
                        machineFile != null || rankBandwidth != null || nodeBandwidth != null
                                ? ClockKind.VIRTUAL
                                : defaultClock)
                == ClockKind.VIRTUAL;
        if (machineFile != null && !simulated) {
            throw new IllegalArgumentException("--machine applies only to --clock virtual");
        } else if (rankBandwidth != null && !simulated) {
            throw new IllegalArgumentException("--rank-bandwidth applies only to --clock virtual");
        } else if (nodeBandwidth != null && !simulated) {
            throw new IllegalArgumentException("--node-bandwidth applies only to --clock virtual");
        } else if ((interruptRate > 0) != (interruptLength.nanos() > 0)) {
            throw new IllegalArgumentException("--interrupt-rate and --interrupt-length need each other");
        }
        MachineBuilder machine = new MachineBuilder();
        machine.reductionLatency(reductionLatency.nanos());
        machine.jitter(jitter.nanos());
        machine.interruptions(interruptRate, interruptLength.nanos());
        machine.seed(seed);
        if (machineFile != null) {
            machine.hardware(MachineFile.fileOrBuiltIn(machineFile));
        }
        machine.usualFabric(defaultFabric);
        if (simulated) {
            machine.virtualClock();
        }
        Optional.ofNullable(fabric).map(Fabric::text).ifPresent(machine::fabric);
        Optional.ofNullable(latency).map(Time::nanos).ifPresent(machine::latency);
        Optional.ofNullable(ranksPerNode).ifPresent(machine::ranksPerNode);
        Optional.ofNullable(rankBandwidth).map(Bandwidth::bytesPerSecond).ifPresent(machine::rankBandwidth);
        Optional.ofNullable(nodeBandwidth).map(Bandwidth::bytesPerSecond).ifPresent(machine::nodeBandwidth);
        return machine.build();
    }

    /** {@return the machine file, if there is one} */
    Stream<String> inputs() {
        return Stream.ofNullable(machineFile).map(Path::toString);
    }

    private Machine real(Console console) {
        Optional<String> modelled = clock == ClockKind.VIRTUAL
                ? Optional.of("--clock virtual")
                : NOT_FOR_MPI.stream().filter(console::gives).findFirst();
        if (modelled.isPresent()) {
            throw new IllegalArgumentException(
                    modelled.get() + " cannot apply over MPI, whose network and clock are real");
        } else if (modes().contains(Progress.OFFLOAD)) {
            throw new IllegalArgumentException(
                    "--progress offload cannot apply over MPI, where that is the library's own setting, such as"
                            + " MPICH_ASYNC_PROGRESS=1; choose none or poll");
        } else if (console.gives("--pin")) {
            throw new IllegalArgumentException("--pin cannot apply over MPI; give mpirun --bind-to core, or none");
        } else if (placement != null) {
            throw new IllegalArgumentException(
                    "--placement cannot apply over MPI; tell mpirun, as with --map-by core or --map-by numa");
        }
        return Machine.UNDELAYED.withProgress(Progress.NONE);
    }
}
