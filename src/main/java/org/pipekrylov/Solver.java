package org.pipekrylov;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.engine.Engine;
import org.pipekrylov.internal.engine.Hints;
import org.pipekrylov.internal.engine.IterationEvents;
import org.pipekrylov.internal.engine.Observer;
import org.pipekrylov.internal.engine.Run;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.Progress;
import org.pipekrylov.internal.fabric.ring.Team;
import org.pipekrylov.internal.kernel.Kernels;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.internal.partition.Share;
import org.pipekrylov.internal.preconditioner.Dials;
import org.pipekrylov.internal.preconditioner.auto.Choice;
import org.pipekrylov.internal.solve.Goal;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * Solves A x = b for one matrix and any number of right-hand sides.
 *
 * <pre>{@code
 * try (Solver solver = Solver.builder(matrix).preconditioner(Preconditioner.ILU0).prepare()) {
 *     Result result = solver.solve(b);
 * }
 * }</pre>
 *
 * <p>A solver owns one thread for each rank, which sleeps between solves and ends on {@link #close}. Any thread may use
 * it; solves take turns. The JVM needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, and for SIMD
 * kernels {@code --add-modules jdk.incubator.vector}.
 */
public final class Solver implements AutoCloseable {
    private static final AtomicBoolean WARNED_OF_SCALAR_KERNELS = new AtomicBoolean();

    private final Engine engine;
    private final Goal goal;
    private final @Nullable Listener listener;
    private final Processes processes;
    private final Conditions conditions;
    private final ReentrantLock turn;
    private volatile boolean closed;

    private Solver(Engine engine, Builder choices, ReentrantLock turn) {
        this.engine = engine;
        this.goal = choices.goal;
        this.listener = choices.listener;
        this.processes = choices.processes;
        this.turn = turn;
        this.conditions = choices.polling
                ? Conditions.BARE.withNetwork(Network.NONE.withProgress(Progress.POLL))
                : Conditions.BARE;
    }

    /**
     * {@return a builder with the defaults: p-BiCGStab, no preconditioner and a tolerance of 1e-6}
     *
     * @param matrix a square matrix
     */
    public static Builder builder(SparseMatrix matrix) {
        return new Builder(null, Objects.requireNonNull(matrix, "matrix"));
    }

    /**
     * {@return a builder with the same defaults, for a matrix that is spread over the processes of an MPI job} Each
     * process is one rank. The right-hand side, the first guess and the solution are then this process's rows of them.
     *
     * @param mpi the job
     * @param ownRows this process's rows, with all the matrix's columns. They follow those of the process before it,
     *     and there may be none
     */
    public static Builder builder(Mpi mpi, SparseMatrix ownRows) {
        return new Builder(Objects.requireNonNull(mpi, "mpi"), Objects.requireNonNull(ownRows, "ownRows"));
    }

    /**
     * Solves from a first guess of zero. Not converging is a {@link Result}, not an exception. Interrupting the calling
     * thread cancels the solve, and the interrupt stays set.
     *
     * @param b the right-hand side, which is not changed
     * @return the solution, and how the solve ended
     * @throws IllegalArgumentException if b has the wrong length or an entry that is not finite
     * @throws IllegalStateException if the solver is closed
     */
    public Result solve(double[] b) {
        return run(b, null);
    }

    /**
     * Solves from a first guess, and otherwise as {@link #solve(double[])}.
     *
     * @param b the right-hand side, which is not changed
     * @param firstGuess which is not changed
     * @return the solution, and how the solve ended
     */
    public Result solve(double[] b, double[] firstGuess) {
        return run(b, Objects.requireNonNull(firstGuess, "firstGuess"));
    }

    /** Makes the solve in progress, if there is one, return soon with its best iterate. Later solves run normally. */
    public void cancel() {
        engine.cancel();
    }

    /** {@return the number of ranks} */
    public int ranks() {
        return engine.setup().ranks();
    }

    /** Cancels the solve in progress, if there is one, and ends the threads. Closing twice does nothing. */
    @Override
    public void close() {
        refuseFromListener("close");
        closed = true;
        engine.cancel();
        turn.lock();
        try {
            engine.close();
        } finally {
            turn.unlock();
        }
    }

    private Result run(double[] b, double @Nullable [] firstGuess) {
        refuseFromListener("solve");
        turn.lock();
        try {
            // In this order, a close that this misses cancels the run.
            engine.resume();
            if (closed) {
                throw new IllegalStateException("the solver is closed");
            }
            Observer observer =
                    listener == null ? Observer.NOBODY : new IterationEvents(goal.iterations(), listener::iterated);
            Run run = processes.together(
                    () -> engine.run(Objects.requireNonNull(b, "b"), firstGuess, goal, conditions, observer));
            return new Result(
                    run.outcome(),
                    run.solution(),
                    Hints.of(run.outcome(), engine.setup(), goal),
                    Objects.requireNonNullElse(
                            engine.prepared().choice(),
                            new Choice(engine.setup().preconditioner(), "")));
        } finally {
            turn.unlock();
        }
    }

    private void refuseFromListener(String action) {
        if (turn.isHeldByCurrentThread()) {
            throw new IllegalStateException("a listener may cancel its solver, but not call " + action + " on it");
        }
    }

    /** The choices for a {@link Solver}. A value out of range throws {@link IllegalArgumentException} at once. */
    public static final class Builder {
        private final @Nullable Mpi mpi;
        private final Processes processes;
        private final SparseMatrix matrix;
        private Algorithm method = Algorithm.of(Method.P_BICGSTAB);
        private Preconditioner preconditioner = Preconditioner.NONE;
        private int ranks;
        private Dials dials = Dials.DEFAULT;
        private boolean pinning = true;
        private boolean polling;
        private @Nullable Partitioning partitioning;
        private Tuning tuning = Tuning.DEFAULT;
        private Goal goal = Goal.byDefault();
        private @Nullable Listener listener;

        private Builder(@Nullable Mpi mpi, SparseMatrix matrix) {
            this.mpi = mpi;
            this.processes = mpi == null ? Processes.alone() : mpi.world;
            this.matrix = matrix;
            this.ranks = mpi == null ? Setup.ranksFor(matrix) : mpi.size();
        }

        /**
         * {@return this builder}
         *
         * @param method by default {@link Method#P_BICGSTAB}
         */
        public Builder method(Method method) {
            this.method = Algorithm.of(Objects.requireNonNull(method, "method"));
            return this;
        }

        /**
         * {@return this builder} It takes a method of your own, as in {@code method("mine", Mine::new)}.
         *
         * @param name what messages call it
         * @param factory makes it for each rank
         */
        public Builder method(String name, Function<Workspace, ? extends KrylovMethod> factory) {
            this.method =
                    Algorithm.of(Objects.requireNonNull(name, "name"), Objects.requireNonNull(factory, "factory"));
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param preconditioner by default {@link Preconditioner#NONE}
         */
        public Builder preconditioner(Preconditioner preconditioner) {
            this.preconditioner = Objects.requireNonNull(preconditioner, "preconditioner");
            return this;
        }

        /**
         * {@return this builder} The system solved stays the same; only {@link Preconditioner#ILU0} changes.
         *
         * @param shift moves each diagonal entry away from zero, before factoring, by this share of the largest entry
         *     in its row; by default 0
         */
        public Builder diagonalShift(double shift) {
            dials = new Dials(shift, dials.dropTolerance(), dials.fill(), dials.degree());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param tolerance below which {@link Preconditioner#ILUT} drops an entry, where the largest in a row is 1; at
         *     least 0 and below 1, by default 1e-4
         */
        public Builder dropTolerance(double tolerance) {
            dials = new Dials(dials.shift(), tolerance, dials.fill(), dials.degree());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param times the matrix's entries that the factors of {@link Preconditioner#ILUT} may have; at least 1, by
         *     default 10
         */
        public Builder fillLimit(double times) {
            dials = new Dials(dials.shift(), dials.dropTolerance(), times, dials.degree());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param degree the products that {@link Preconditioner#CHEBYSHEV} takes, from 1 to 64; by default 3
         */
        public Builder degree(int degree) {
            dials = new Dials(dials.shift(), dials.dropTolerance(), dials.fill(), degree);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param ranks how many threads share the rows, from 1 to 4096; by default the physical cores available, or
         *     fewer for a small system. Over MPI it can only be the number of processes
         */
        public Builder ranks(int ranks) {
            Team.checkSize(ranks);
            if (mpi != null && ranks != mpi.size()) {
                throw new IllegalArgumentException(
                        "over MPI each of the " + mpi.size() + " processes is one rank, so there cannot be " + ranks);
            }
            this.ranks = ranks;
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param pinning whether on Linux each rank is confined to cores of its own while it solves; by default true.
         *     Switch it off where something else places the threads. Over MPI that is left to {@code mpirun}
         */
        public Builder pinning(boolean pinning) {
            this.pinning = pinning;
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param polling whether a rank moves its reductions on between chunks of work, by {@code MPI_Test}; by default
         *     false. Threads do so anyway
         */
        public Builder polling(boolean polling) {
            this.polling = polling && mpi != null;
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param partitioning how the rows are shared out among the ranks; by default {@link Partitioning#ROWS}, which
         *     over MPI leaves each process the rows that it handed in. Unless one is named, {@link Preconditioner#AUTO}
         *     may choose
         */
        public Builder partition(Partitioning partitioning) {
            this.partitioning = Objects.requireNonNull(partitioning, "partitioning");
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param tolerance on the 2-norm of b - A x over that of b, at least 0 and below 1; by default 1e-6
         */
        public Builder tolerance(double tolerance) {
            goal = Goal.solve(tolerance, goal.iterations(), goal.replacement());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param iterations the most for one solve, restarts included; by default 10,000
         */
        public Builder maxIterations(int iterations) {
            goal = Goal.solve(goal.tolerance(), iterations, goal.replacement());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param replacement for the methods that have it; by default {@link Replacement#AUTO}
         */
        public Builder replacement(Replacement replacement) {
            goal = Goal.solve(goal.tolerance(), goal.iterations(), Objects.requireNonNull(replacement, "replacement"));
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param iterations between the restarts of the GMRES methods, from 1 to 1000; by default 30
         */
        public Builder restart(int iterations) {
            tuning = tuning.withSizes(tuning.steps(), iterations, tuning.depth());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param steps the s of {@link Method#S_STEP_BICGSTAB}, from 1 to 16; by default 4
         */
        public Builder steps(int steps) {
            tuning = tuning.withSizes(steps, tuning.restart(), tuning.depth());
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param depth the reductions that {@link Method#PL_GMRES} and {@link Method#PL_CG} keep in flight, from 1 to
         *     8; by default 2
         */
        public Builder depth(int depth) {
            tuning = tuning.withSizes(tuning.steps(), tuning.restart(), depth);
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param listener told of the iterations of every solve
         */
        public Builder listener(Listener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Starts the ranks, shares out the rows and factors the preconditioner.
         *
         * @return a solver, which the caller must close
         * @throws IllegalArgumentException if the matrix is not square, does not suit the method or partition, or gives
         *     the preconditioner a zero pivot. The message counts rows from 1
         * @throws IllegalStateException if the JVM lacks an option, which the message names
         */
        public Solver prepare() {
            ReentrantLock turn = mpi == null ? new ReentrantLock() : mpi.turn;
            if (turn.isHeldByCurrentThread()) {
                throw new IllegalStateException("a listener may not prepare a solver over MPI");
            }
            Engine engine;
            turn.lock();
            try {
                engine = processes.together(this::engine);
            } finally {
                turn.unlock();
            }
            if (Kernels.obstacle().isPresent() && !WARNED_OF_SCALAR_KERNELS.getAndSet(true)) {
                System.getLogger(Solver.class.getName())
                        .log(
                                System.Logger.Level.WARNING,
                                "using slower scalar kernels: "
                                        + Kernels.obstacle().get());
            }
            return new Solver(engine, this, turn);
        }

        private Engine engine() {
            Setup setup = new Setup(
                    method,
                    preconditioner,
                    ranks,
                    dials,
                    Kernels.best(),
                    tuning,
                    pinning,
                    Objects.requireNonNullElse(partitioning, Partitioning.ROWS));
            if (mpi != null) {
                processes.requireSame(
                        "settings",
                        Arrays.asList(method, preconditioner, dials, tuning, partitioning, goal)
                                .toString());
            }
            Share share = Share.of(processes, matrix);
            return new Engine(share, partitioning == null ? setup.withFreePartition(share) : setup);
        }
    }
}
