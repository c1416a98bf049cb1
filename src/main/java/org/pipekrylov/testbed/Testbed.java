package org.pipekrylov.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.internal.common.Spelling;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.SolverLock;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.BuiltInMachine;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MachineBuilder;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.solver.settings.SolverDraft;
import org.pipekrylov.internal.testbed.experiment.Conditions;
import org.pipekrylov.internal.testbed.experiment.Experiment;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Workload;
import org.pipekrylov.internal.testbed.machinefile.MachineFile;
import org.pipekrylov.internal.testbed.measurement.SingleSolve;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.ExperimentReport;
import org.pipekrylov.value.Progress;

/**
 * A modelled network and a clock, on which solvers are measured. Immutable.
 *
 * <pre>{@code
 * Testbed bed = Testbed.builder().fabric("ib-qdr").build();
 * Findings found = bed.sweep(List.of(Solver.builder(a).method(Method.BICGSTAB), Solver.builder(a)), b, 0, 50_000);
 * }</pre>
 *
 * <p>Solvers over MPI need a testbed with no delays, on the wall clock. All processes must then make the same calls.
 */
public final class Testbed {
    private final Machine machine;
    private final List<Progress> modes;
    private final boolean comparesNoise;
    private final List<Arrangement> placements;
    private final int timedIterations;
    private final boolean solves;

    private Testbed(Builder builder) {
        machine = builder.machine.build();
        modes = builder.modes;
        comparesNoise = builder.comparesNoise;
        placements = builder.placements;
        conditionsFor(SingleProcess.INSTANCE);
        timedIterations = builder.timedIterations;
        solves = builder.solves;
    }

    /** {@return a builder with the defaults: the wall clock, and no delay on any message} */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * {@return a solver that is ready to be measured here, which the caller must close}
     *
     * @param solver says what to solve, and how. Its listener is not used, and {@link Builder#progress} takes the place
     *     of its polling
     * @param b the right-hand side, which is copied
     * @throws IllegalArgumentException as {@link Solver.Builder#prepare} does
     */
    public Trial prepare(Solver.Builder solver, double[] b) {
        return trial(solver, b, null);
    }

    /**
     * {@return the same, for solves that start from a first guess}
     *
     * @param solver as for {@link #prepare(Solver.Builder, double[])}
     * @param b the right-hand side, which is copied
     * @param firstGuess which is copied too
     */
    public Trial prepare(Solver.Builder solver, double[] b, double[] firstGuess) {
        return trial(solver, b, Objects.requireNonNull(firstGuess, "firstGuess"));
    }

    /**
     * {@return what one solve took} On the wall clock that includes the JIT's warm-up.
     *
     * @param solver as for {@link #prepare(Solver.Builder, double[])}
     * @param b the right-hand side
     */
    public Findings solve(Solver.Builder solver, double[] b) {
        try (Trial trial = prepare(solver, b)) {
            return trial.solve();
        }
    }

    /**
     * {@return whole solves and their iterations, compared warm and in turns at each latency}
     *
     * @param solvers with the same matrix, tolerances, rank count and partition. Speed-ups are over the first.
     *     That operators of your own are the same map is not checked
     * @param b the right-hand side
     * @param reductionLatencyNanos each is added to every whole reduction, in the place of this testbed's. With none,
     *     it takes some around the time of a preconditioner solve and a product
     */
    public Findings sweep(List<Solver.Builder> solvers, double[] b, double... reductionLatencyNanos) {
        return sweep(solvers, b, new int[0], reductionLatencyNanos);
    }

    /**
     * {@return such a sweep on each of some rank counts, which makes a map of the winners}
     *
     * @param solvers as for {@link #sweep(List, double[], double...)}
     * @param b the right-hand side
     * @param ranks each takes the place of the solvers' own count
     * @param reductionLatencyNanos as for that sweep
     */
    public Findings sweep(List<Solver.Builder> solvers, double[] b, int[] ranks, double... reductionLatencyNanos) {
        Processes processes = Workloads.processes(solvers);
        String arguments = solvers.size() + " solvers at " + Arrays.toString(reductionLatencyNanos);
        return run(processes, "sweep", arguments, experiment -> {
            List<Double> latencies = Arrays.stream(reductionLatencyNanos)
                    .map(nanos -> MachineBuilder.delay("a reduction latency", nanos))
                    .boxed()
                    .toList();
            if (!processes.injectsDelays() && latencies.stream().anyMatch(nanos -> nanos > 0)) {
                throw realNetwork();
            }
            Workload workload = Workloads.of(solvers, b);
            return experiment.sweep(
                    workload,
                    ranks.length > 0 ? counts(ranks, processes) : List.of(Workloads.rankCount(workload)),
                    latencies);
        });
    }

    /**
     * {@return strong scaling: solvers compared on one system, on each of some rank counts}
     *
     * @param solvers as for {@link #sweep(List, double[], double...)}
     * @param b the right-hand side
     * @param ranks at least one count. Each takes the place of the solvers' own
     */
    public Findings scale(List<Solver.Builder> solvers, double[] b, int... ranks) {
        List<Solver.Builder> same = List.copyOf(solvers);
        double[] copy = b.clone();
        return scale(count -> same, count -> copy, ranks);
    }

    /**
     * {@return weak scaling: solvers compared on a system that grows with the rank count}
     *
     * @param solvers gives them for a count, always with the same settings. It may be asked twice. Over MPI it must not
     *     throw, since the others could not be told
     * @param b gives the right-hand side for a count
     * @param ranks at least one count
     */
    public Findings scale(IntFunction<List<Solver.Builder>> solvers, IntFunction<double[]> b, int... ranks) {
        int fewest = Arrays.stream(ranks)
                .min()
                .orElseThrow(() -> new IllegalArgumentException("scaling needs at least one rank count"));
        RankSettings.checkCount(fewest);
        List<Solver.Builder> first = solvers.apply(fewest);
        Processes processes = Workloads.processes(first);
        return run(processes, "scale", first.size() + " solvers", experiment -> {
            Workload smallest = Workloads.of(first, b.apply(fewest));
            return experiment.scale(
                    count ->
                            count == fewest ? smallest : Workloads.like(smallest, solvers.apply(count), b.apply(count)),
                    counts(ranks, processes));
        });
    }

    private Trial trial(Solver.Builder solver, double[] b, double @Nullable [] guess) {
        Processes processes = SolverDraft.of(solver).processes();
        SolverLock lock = processes.solverLock();
        return processes.call(lock, "prepare", () -> " with progress " + machine.progress(), () -> {
            Machine usable = machineFor(processes);
            Problem problem = Workloads.problem(solver, b, guess);
            return new Trial(
                    new SolverBench(
                            problem,
                            SolverDraft.completed(
                                    SolverDraft.of(solver).toMeasure().placedOn(usable), problem.matrix())),
                    usable,
                    lock);
        });
    }

    private Findings run(
            Processes processes, String call, String arguments, Function<Experiment, ExperimentResult> run) {
        SolverLock lock = processes.solverLock();
        return processes.call(
                lock,
                call,
                () -> " of " + arguments + " with " + List.of(machine.progress(), modes, timedIterations, solves),
                () -> {
                    ExperimentResult result = run.apply(new Experiment(
                            conditionsFor(processes), timedIterations, solves, false, StatusListener.SILENT));
                    if (result.stop() != null) {
                        throw Rethrow.unchecked(result.stop());
                    }
                    return new Findings(
                            ExperimentReport.of(result, true), new double[0], processes, lock.countSolver());
                });
    }

    private Conditions conditionsFor(Processes processes) {
        if (!processes.injectsDelays() && modes.contains(Progress.OFFLOAD)) {
            throw new IllegalArgumentException("over MPI, offload is the library's own setting; compare NONE and POLL");
        }
        return Conditions.of(machineFor(processes), modes, comparesNoise ? List.of(false, true) : List.of())
                .placed(placements);
    }

    /** Offload is for MPI's library to arrange, so its ranks do as they would with no progress. */
    private Machine machineFor(Processes processes) {
        if (processes.injectsDelays()) {
            return machine;
        } else if (machine.delays() || machine.simulated()) {
            throw realNetwork();
        } else if (machine.placement() != null || !placements.isEmpty()) {
            throw new IllegalArgumentException("over MPI, it is the launcher that places the ranks");
        }
        return machine.progress() == Progress.POLL ? machine : machine.withProgress(Progress.NONE);
    }

    private static IllegalArgumentException realNetwork() {
        return new IllegalArgumentException(
                "delays and the virtual clock cannot apply over MPI, whose network and clock are real");
    }

    private static List<Integer> counts(int[] ranks, Processes processes) {
        for (int count : ranks) {
            RankSettings.checkCount(count);
            processes.checkRankCount(count);
        }
        return Arrays.stream(ranks).boxed().toList();
    }

    /** The choices for a {@link Testbed}. A value out of range throws {@link IllegalArgumentException} at once. */
    public static final class Builder {
        private final MachineBuilder machine = new MachineBuilder();
        private List<Progress> modes = List.of();
        private boolean comparesNoise;
        private List<Arrangement> placements = List.of();
        private int timedIterations;
        private boolean solves = true;

        private Builder() {}

        /**
         * {@return this builder} It sets the cost of every message.
         *
         * @param fabric none, shm, ib-qdr, ib-fdr, ib-edr, ib-hdr, efa, tcp, or LogGP values such as
         *     {@code L=1us,o=100ns,g=150ns,G=0.1ns}; by default none
         */
        public Builder fabric(String fabric) {
            machine.fabric(fabric);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param nanos the one-way time of a message, in the place of the fabric's
         */
        public Builder latencyNanos(double nanos) {
            machine.latency(nanos);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param nanos added to each whole reduction and not to halos, to stand for a larger machine; by default 0
         */
        public Builder reductionLatencyNanos(double nanos) {
            machine.reductionLatency(nanos);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param ranks how many consecutive ones talk through shared memory; by default 1
         */
        public Builder ranksPerNode(int ranks) {
            machine.ranksPerNode(ranks);
            return this;
        }

        /**
         * {@return this builder} It says which cores of a node the ranks take, modelled ones or real threads.
         *
         * @param placement packed, to fill one cache and NUMA domain after another, or spread, to take turns among
         *     them. By default the ranks of a modelled machine are packed, and threads are dealt all the cores
         */
        public Builder placement(String placement) {
            machine.placement(Spelling.named(Arrangement.class, placement, ""));
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param progress by default {@link Progress#OFFLOAD}, or what the machine file says
         */
        public Builder progress(Progress progress) {
            machine.progress(Objects.requireNonNull(progress, "progress"));
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param nanos the mean of a random delay on every message; by default 0
         */
        public Builder jitterNanos(double nanos) {
            machine.jitter(nanos);
            return this;
        }

        /**
         * {@return this builder} The operating system then takes the core of a rank now and then.
         *
         * @param perSecond of its work, from 0 to 1e7
         * @param nanos for how long
         */
        public Builder interruptions(double perSecond, double nanos) {
            machine.interruptions(perSecond, nanos);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param seed of the jitter and the interruptions; by default 1
         */
        public Builder seed(long seed) {
            machine.seed(seed);
            return this;
        }

        /**
         * {@return this builder} Times are then simulated, on up to 4,096 ranks, at the speed of work that is measured
         * here.
         */
        public Builder virtualClock() {
            machine.virtualClock();
            return this;
        }

        /**
         * {@return this builder} It chooses the virtual clock, whose times are then the same on any machine.
         *
         * @param bytesPerSecond the speed of a rank's work
         */
        public Builder rankBandwidth(double bytesPerSecond) {
            machine.rankBandwidth(bytesPerSecond);
            return this;
        }

        /**
         * {@return this builder} It chooses the virtual clock, on which the ranks of a node share its memory. Unless
         * {@link #ranksPerNode} or a machine file says otherwise, all ranks are on one node.
         *
         * @param bytesPerSecond the bandwidth of a node's memory
         */
        public Builder nodeBandwidth(double bytesPerSecond) {
            machine.nodeBandwidth(bytesPerSecond);
            return this;
        }

        /**
         * {@return this builder} It chooses the virtual clock, with the costs of a machine.
         *
         * @param file a machine file, written by hand or by the command {@code calibrate}
         * @throws IOException if it cannot be read
         */
        public Builder machine(Path file) throws IOException {
            machine.hardware(MachineFile.read(file));
            return this;
        }

        /**
         * {@return this builder} It chooses the virtual clock, with the costs of a built-in machine.
         *
         * @param name classroom, two-socket or cluster
         */
        public Builder builtInMachine(String name) {
            machine.hardware(Spelling.named(BuiltInMachine.class, name, "").hardware());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param iterations to time for each solver at each point of a sweep or of scaling; by default enough for a
         *     steady median
         */
        public Builder timedIterations(int iterations) {
            timedIterations = SingleSolve.checkedIterations("timedIterations()", iterations);
            return this;
        }

        /**
         * {@return this builder} Sweeps and scaling then only time iterations, though the fastest need not give the
         * fastest solve.
         */
        public Builder skipSolves() {
            solves = false;
            return this;
        }

        /**
         * {@return this builder} In sweeps and scaling, each solver then runs with each of some kinds of progress.
         *
         * @param progress which takes the place of {@link #progress} there
         */
        public Builder compareProgress(Progress... progress) {
            modes = List.of(progress).stream().distinct().toList();
            return this;
        }

        /** {@return this builder} In sweeps and scaling, each solver then runs without the noise too. */
        public Builder compareNoise() {
            comparesNoise = true;
            return this;
        }

        /** {@return this builder} In sweeps and scaling, each solver then runs both packed and spread. */
        public Builder comparePlacements() {
            placements = List.of(Arrangement.values());
            return this;
        }

        /** {@return the testbed} */
        public Testbed build() {
            return new Testbed(this);
        }
    }
}
