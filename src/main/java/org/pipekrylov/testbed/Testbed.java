package org.pipekrylov.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.internal.fabric.model.Calibration;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.fabric.model.Quantities;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.settings.Builders;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.MachineFile;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Plan;
import org.pipekrylov.internal.testbed.experiment.Sweeps;
import org.pipekrylov.internal.testbed.measurement.Machine;
import org.pipekrylov.internal.testbed.measurement.ProgressListener;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.ExperimentReport;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Progress;

/**
 * A modelled network and a clock, on which solvers are measured. Immutable.
 *
 * <pre>{@code
 * Testbed bed = Testbed.builder().fabric("ib-qdr").build();
 * Findings found = bed.sweep(List.of(Solver.builder(a).method(Method.BICGSTAB), Solver.builder(a)), b, 0, 50_000);
 * }</pre>
 */
public final class Testbed {
    static {
        Machine.OF_TESTBED.fit(testbed -> ((Testbed) testbed).machine);
    }

    private final Machine machine;

    private Testbed(Machine machine) {
        this.machine = machine;
    }

    /** {@return a builder with the defaults: the wall clock, and no delay on any message} */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * {@return a solver that is ready to be measured here, which the caller must close}
     *
     * @param solver says what to solve, and how. Its listener is not used
     * @param b the right-hand side, which is copied
     * @throws IllegalArgumentException as {@link Solver.Builder#prepare} does, and for a solver over MPI
     */
    public Trial prepare(Solver.Builder solver, double[] b) {
        Problem problem = problem(solver, b);
        return new Trial(
                new SolverBench(problem, Builders.completed(Builders.settings(solver), problem.matrix())), machine);
    }

    /**
     * {@return what one solve took} On the wall clock that includes the JIT's warm-up.
     *
     * @param solver as for {@link #prepare}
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
        if (solvers.isEmpty()) {
            throw new IllegalArgumentException("a sweep needs at least one solver");
        }
        Problem problem = problem(solvers.get(0), b);
        List<Settings> setups = solvers.stream()
                .map(Builders::settings)
                .map(given -> Builders.completed(
                        given.with(given.ranks().with(given.ranks().partitioning())), problem.matrix()))
                .toList();
        for (int each = 1; each < setups.size(); each++) {

            requireSame(
                    each,
                    "matrix",
                    haveSameEntries(
                            Builders.matrix(solvers.get(each)).stored(),
                            problem.matrix().stored()));
            requireSame(
                    each,
                    "tolerances, iteration limit and replacement",
                    setups.get(each).stopping().equals(setups.get(0).stopping()));
            requireSame(
                    each, "ranks", setups.get(each).rankCount() == setups.get(0).rankCount());
            requireSame(
                    each,
                    "partition",
                    setups.get(each).ranks().partitioning()
                            == setups.get(0).ranks().partitioning());
        }
        int ranks = setups.get(0).rankCount();
        Sweeps sweeps = new Sweeps(new Plan(setups, machine, 0, true, false), ProgressListener.SILENT);
        ExperimentResult study = sweeps.overLatency(
                problem,
                List.of(ranks),
                Arrays.stream(reductionLatencyNanos)
                        .map(nanos -> time("a reduction latency", nanos))
                        .boxed()
                        .toList());
        if (study.stop() instanceof Error error) {
            throw error;
        } else if (study.stop() instanceof RuntimeException thrown) {
            throw thrown;
        }
        return new Findings(ExperimentReport.of(study, () -> sweeps.convergence(problem, ranks)), new double[0]);
    }

    private static void requireSame(int solver, String what, boolean same) {
        if (!same) {
            throw new IllegalArgumentException("the solvers of a sweep need the same " + what + ", but solver " + solver
                    + " differs from solver 0");
        }
    }

    private static boolean haveSameEntries(SparseMatrix a, SparseMatrix b) {
        return a.equals(b)
                || (a.rows() == b.rows()
                        && a.columns() == b.columns()
                        && IntStream.rangeClosed(0, a.rows()).allMatch(row -> a.rowStart(row) == b.rowStart(row))
                        && IntStream.range(0, a.entries())
                                .allMatch(entry ->
                                        a.column(entry) == b.column(entry) && a.value(entry) == b.value(entry)));
    }

    private static Problem problem(Solver.Builder solver, double[] b) {
        if (!Builders.processes(solver).injectsDelays()) {
            throw new IllegalArgumentException("a testbed runs on threads; to measure over MPI, use the sweep command");
        }
        InputMatrix share = Builders.matrix(solver);
        SystemChecks.checkVector("the right-hand side", b, share);
        return new Problem("a system of " + b.length + " rows", share, b.clone(), null);
    }

    private static double time(String what, double nanos) {
        if (!(nanos >= 0 && nanos <= Network.LONGEST_NANOS)) {
            throw new IllegalArgumentException(what + " must be from 0 to 60 s, not " + nanos + " ns");
        }
        return nanos;
    }

    /** The choices for a {@link Testbed}. A value out of range throws {@link IllegalArgumentException} at once. */
    public static final class Builder {
        private @Nullable String fabric;
        private LogGp link = LogGp.FREE;
        private @Nullable Double latency;
        private double reductionLatency;
        private @Nullable Integer ranksPerNode;
        private @Nullable Progress progress;
        private Noise noise = Noise.NONE;
        private boolean virtual;
        private OptionalDouble rankBandwidth = OptionalDouble.empty();
        private @Nullable Calibration measured;

        private Builder() {}

        /**
         * {@return this builder} It sets the cost of every message.
         *
         * @param fabric none, shm, ib-qdr, ib-fdr, ib-edr, ib-hdr, efa, tcp, or LogGP values such as
         *     {@code L=1us,o=100ns,g=150ns,G=0.1ns}; by default none
         */
        public Builder fabric(String fabric) {
            link = Quantities.link(fabric);
            this.fabric = fabric.contains("=") ? fabric : fabric.strip().toLowerCase(Locale.ROOT);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param nanos the one-way time of a message, in the place of the fabric's
         */
        public Builder latencyNanos(double nanos) {
            latency = time("the latency", nanos);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param nanos added to each whole reduction and not to halos, to stand for a larger machine; by default 0
         */
        public Builder reductionLatencyNanos(double nanos) {
            reductionLatency = time("the reduction latency", nanos);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param ranks how many consecutive ones talk through shared memory; by default 1
         */
        public Builder ranksPerNode(int ranks) {
            if (ranks < 1) {
                throw new InputException("{--ranks-per-node} must be at least 1, not " + ranks);
            }
            ranksPerNode = ranks;
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param progress by default {@link Progress#OFFLOAD}, or what the machine file says
         */
        public Builder progress(Progress progress) {
            this.progress = Objects.requireNonNull(progress, "progress");
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param nanos the mean of a random delay on every message; by default 0
         */
        public Builder jitterNanos(double nanos) {
            noise = new Noise(
                    time("the jitter", nanos), noise.interruptionsPerSecond(), noise.interruptionNanos(), noise.seed());
            return this;
        }

        /**
         * {@return this builder} The operating system then takes the core of a rank now and then.
         *
         * @param perSecond of its work, from 0 to 1e7
         * @param nanos for how long
         */
        public Builder interruptions(double perSecond, double nanos) {
            if (!(perSecond >= 0 && perSecond <= 1e7)) {
                throw new InputException("{--interrupt-rate} must be from 0 to 1e7, not " + perSecond);
            }
            noise = new Noise(noise.jitterNanos(), perSecond, time("an interruption", nanos), noise.seed());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param seed of the jitter and the interruptions; by default 1
         */
        public Builder seed(long seed) {
            noise = noise.withSeed(seed);
            return this;
        }

        /**
         * {@return this builder} Times are then simulated, on up to 4,096 ranks, at the speed of work that is measured
         * here.
         */
        public Builder virtualClock() {
            virtual = true;
            return this;
        }

        /**
         * {@return this builder} It chooses the virtual clock, whose times are then the same on any machine.
         *
         * @param bytesPerSecond the speed of a rank's work
         */
        public Builder rankBandwidth(double bytesPerSecond) {
            if (!(bytesPerSecond >= 1 && Double.isFinite(bytesPerSecond))) {
                throw new IllegalArgumentException(
                        "the bandwidth must be finite and at least 1, not " + bytesPerSecond);
            }
            rankBandwidth = OptionalDouble.of(bytesPerSecond);
            virtual = true;
            return this;
        }

        /**
         * {@return this builder} It chooses the virtual clock, with the costs of a measured machine.
         *
         * @param file as the command {@code calibrate} writes it
         * @throws IOException if it cannot be read
         */
        public Builder machine(Path file) throws IOException {
            measured = MachineFile.read(file);
            virtual = true;
            return this;
        }

        /** {@return the testbed} */
        public Testbed build() {
            if (measured != null && measured.betweenNodes() != null && (fabric != null || latency != null)) {
                throw new InputException((fabric != null ? "{--fabric}" : "{--latency}")
                        + " cannot replace the link between nodes that the machine file has measured; edit"
                        + " the file, or add {--reduction-latency}");
            }
            Network usual = measured == null ? Network.NONE : Network.of(measured);
            return new Testbed(new Machine(
                    new Network(
                            Objects.requireNonNullElse(fabric, usual.name()),
                            latency == null ? link : link.withOneWay(latency),
                            Objects.requireNonNullElse(ranksPerNode, usual.ranksPerNode()),
                            reductionLatency,
                            Objects.requireNonNullElse(progress, usual.progress()),
                            noise,
                            measured),
                    virtual,
                    rankBandwidth));
        }
    }
}
