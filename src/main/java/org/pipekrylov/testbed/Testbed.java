package org.pipekrylov.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.MachineBuilder;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.settings.Builders;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.MachineFile;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Plan;
import org.pipekrylov.internal.testbed.experiment.Sweeps;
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
                        .map(nanos -> MachineBuilder.delay("a reduction latency", nanos))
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

    /** The choices for a {@link Testbed}. A value out of range throws {@link IllegalArgumentException} at once. */
    public static final class Builder {
        private final MachineBuilder machine = new MachineBuilder();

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
         * {@return this builder} It chooses the virtual clock, with the costs of a measured machine.
         *
         * @param file as the command {@code calibrate} writes it
         * @throws IOException if it cannot be read
         */
        public Builder machine(Path file) throws IOException {
            machine.calibration(MachineFile.read(file));
            return this;
        }

        /** {@return the testbed} */
        public Testbed build() {
            return new Testbed(machine.build());
        }
    }
}
