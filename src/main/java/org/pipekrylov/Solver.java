package org.pipekrylov;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.SolverLock;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.files.source.SourceText;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Hints;
import org.pipekrylov.internal.solver.engine.IterationQueue;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.SolverDraft;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;

/**
 * Solves A x = b for one matrix and any number of right-hand sides.
 *
 * <pre>{@code
 * try (Solver solver = Solver.builder(matrix).prepare()) {
 *     Result result = solver.solve(b);
 * }
 * }</pre>
 *
 * <p>A solver owns one thread for each rank, which sleeps between solves and ends on {@link #close}. Any thread may use
 * it; solves take turns. Code that it runs for you may {@link #cancel} it, and a solve, update or close from there is
 * refused with an {@link IllegalStateException}. More than one rank needs {@code --add-opens
 * java.base/jdk.internal.misc=ALL-UNNAMED}, and SIMD kernels need {@code --add-modules jdk.incubator.vector}.
 */
public final class Solver implements AutoCloseable {

    private final Engine engine;

    private final @Nullable Listener listener;
    private final Processes processes;
    private final Instrumentation instrumentation;
    private final SolverLock lock;

    /** Tells it from the other solvers of an MPI job. */
    private final int number;

    private volatile boolean closed;

    private Solver(Engine engine, Builder choices, SolverLock lock, int number) {
        this.engine = engine;

        this.listener = choices.listener;
        this.processes = choices.draft().processes();
        this.lock = lock;
        this.number = number;
        this.instrumentation = choices.polling
                ? Instrumentation.delaying(Machine.UNDELAYED.withProgress(Progress.POLL))
                : Instrumentation.NONE;
    }

    /**
     * {@return a builder with the defaults} Those choose the method and the preconditioner, and solve until x has about
     * four right digits. Naming a method, one of its options or a fixed preconditioner turns that off. The defaults are
     * then p-BiCGStab, no preconditioner and a tolerance of 1e-6.
     *
     * @param matrix a square matrix
     */
    public static Builder builder(SparseMatrix matrix) {
        return new Builder(SingleProcess.INSTANCE, Objects.requireNonNull(matrix, "matrix"));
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
        return new Builder(Objects.requireNonNull(mpi, "mpi").world, Objects.requireNonNull(ownRows, "ownRows"));
    }

    /**
     * {@return a builder with the same defaults, for a system that has no stored matrix}
     *
     * @param size its rows
     * @param operator as for {@link Builder#operator}
     */
    public static Builder builder(int size, Function<Block, ? extends LocalOperator> operator) {
        return builder(SparseMatrix.fromTriplets(size, size, new int[0], new int[0], new double[0]))
                .operator(operator);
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
        return call("solve", () -> run(b, null));
    }

    /**
     * Solves from a first guess, and otherwise as {@link #solve(double[])}.
     *
     * @param b the right-hand side, which is not changed
     * @param firstGuess which is not changed
     * @return the solution, and how the solve ended
     */
    public Result solve(double[] b, double[] firstGuess) {
        return call("solve", () -> run(b, Objects.requireNonNull(firstGuess, "firstGuess")));
    }

    /**
     * Takes new values, and builds the preconditioner from them. The ranks, their rows and their links stay, as do the
     * aggregates and transfers of {@link Preconditioner#AMG} while they still suit. If it throws, the solver still has
     * the old matrix, unless memory ran out on a rank's thread, which closes it.
     *
     * @param matrix with entries in the same places as before. Stored zeros count, and may become nonzero
     * @throws IllegalArgumentException if the pattern differs, or the matrix does not suit the method or preconditioner
     */
    public void update(SparseMatrix matrix) {
        update("update", matrix, Engine.Update.REBUILD_PRECONDITIONER);
    }

    /**
     * Takes new values as {@link #update} does, but keeps the preconditioner. That is quicker, and as good while they
     * change little.
     *
     * @param matrix with entries in the same places as before
     */
    public void updateKeepingPreconditioner(SparseMatrix matrix) {
        update("updateKeepingPreconditioner", matrix, Engine.Update.KEEP_PRECONDITIONER);
    }

    /** Makes the solve in progress, if there is one, return soon with its best iterate. Later solves run normally. */
    public void cancel() {
        engine.cancel();
    }

    /** {@return the number of ranks} */
    public int ranks() {
        return engine.settings().rankCount();
    }

    /** Cancels the solve in progress, if there is one, and ends the threads. Closing twice does nothing. */
    @Override
    public void close() {
        lock.refuseFromWithin("close");
        closed = true;
        engine.cancel();
        lock.run("close", engine::close);
    }

    private Result run(double[] b, double @Nullable [] firstGuess) {
        StoppingSettings stopping = engine.settings().stopping();
        SolveObserver observer =
                listener == null ? SolveObserver.NOBODY : new IterationQueue(stopping.iterations(), listener::iterated);
        SolveResult result =
                engine.solve(Objects.requireNonNull(b, "b"), firstGuess, stopping, instrumentation, observer);
        return new Result(
                result,
                Hints.of(
                        result,
                        engine.settings(),
                        stopping,
                        engine.decomposition().input().totalEntries()),
                engine.choice());
    }

    private void update(String call, SparseMatrix matrix, Engine.Update update) {
        call(call, () -> {
            engine.update(Objects.requireNonNull(matrix, "matrix"), update);
            return matrix;
        });
    }

    private <T> T call(String call, Processes.Step<T, RuntimeException> step) {
        return lock.take(
                call,
                () -> processes.together(() -> {
                    // In this order, a close that this misses cancels the run.
                    engine.resume();
                    processes.requireSame("call", () -> call + " on solver " + number);
                    if (closed) {
                        throw new IllegalStateException("the solver is closed");
                    }
                    return step.run();
                }));
    }

    /** The choices for a {@link Solver}. A value out of range throws {@link IllegalArgumentException} at once. */
    public static final class Builder extends Parameters {

        private boolean polling;

        private @Nullable Listener listener;

        private Builder(Processes processes, SparseMatrix rows) {
            super(new SolverDraft(processes, rows));
        }

        /**
         * {@return this builder}
         *
         * @param method by default {@link Method#AUTO}, or {@link Method#P_BICGSTAB} with a fixed preconditioner
         */
        public Builder method(Method method) {
            return with(MethodSettings.of(Objects.requireNonNull(method, "method")));
        }

        /**
         * {@return this builder} It takes a method of your own, as in {@code method("mine", Mine::new)}.
         *
         * @param name what messages call it
         * @param factory makes it for each rank, on a thread as for {@link LocalOperator}. The calling thread also
         *     makes some with no rows, to see what they declare
         */
        public Builder method(String name, Function<Workspace, ? extends KrylovMethod> factory) {
            return with(MethodSettings.of(
                    Objects.requireNonNull(name, "name"), Objects.requireNonNull(factory, "factory")));
        }

        /**
         * {@return this builder} It takes a method of your own in the notation of {@code .krylov} files, which can run
         * no other code.
         *
         * @param name what messages call it
         * @param text the statements of its start and of an iteration
         * @throws IllegalArgumentException for a mistake in the text, with its line
         */
        public Builder methodText(String name, String text) {
            return with(MethodSettings.ofText(
                    Objects.requireNonNull(name, "name"), name, Objects.requireNonNull(text, "text")));
        }

        /**
         * {@return this builder} It reads a {@linkplain #methodText method's text}, and never compiles Java.
         *
         * @param file of at most 256 KiB, after which the method is called
         * @throws IOException if it cannot be read, or is larger
         */
        public Builder methodFile(Path file) throws IOException {
            SourceText read = SourceText.read(Objects.requireNonNull(file, "file"));
            return with(MethodSettings.ofText(read.name(), read.source(), read.text()));
        }

        /**
         * {@return this builder}
         *
         * @param preconditioner by default {@link Preconditioner#AUTO}, or {@link Preconditioner#NONE} with a named
         *     method
         */
        public Builder preconditioner(Preconditioner preconditioner) {
            return with(PreconditionerSettings.of(Objects.requireNonNull(preconditioner, "preconditioner")));
        }

        /**
         * {@return this builder} It takes a preconditioner of your own, in the place of a built-in one.
         *
         * @param factory makes each rank's rows of its inverse, on a thread as for {@link LocalOperator}, and again on
         *     each {@link Solver#update}
         */
        public Builder ownPreconditioner(Function<Block, ? extends LocalOperator> factory) {
            return with(PreconditionerSettings.of(Objects.requireNonNull(factory, "factory")));
        }

        /**
         * {@return this builder} The system is then that of an operator of your own. The builder's matrix serves only
         * to precondition, and may be a simpler one.
         *
         * @param factory makes each rank's rows of the operator, on a thread as for {@link LocalOperator}
         */
        public Builder operator(Function<Block, ? extends LocalOperator> factory) {
            return with(settings().withOwnOperator(Objects.requireNonNull(factory, "factory")));
        }

        /**
         * {@return this builder} It declares that the rows sum to zero, as with Neumann conditions on every side. The
         * solution then has a mean of zero. If the columns sum to zero too, the mean of b is set aside.
         */
        public Builder constantNullSpace() {
            return with(settings().withConstantNullSpace(true));
        }

        /**
         * {@return this builder}
         *
         * @param ranks how many threads share the rows, from 1 to 4096; by default the physical cores available, or
         *     fewer for a small system. Over MPI it can only be the number of processes
         */
        public Builder ranks(int ranks) {
            Settings counted = settings().withRankCount(ranks);
            draft().processes().checkRankCount(ranks);
            return with(counted);
        }

        /**
         * {@return this builder}
         *
         * @param pinning whether on Linux each rank is confined to cores of its own while it solves; by default true.
         *     Switch it off where something else places the threads. Over MPI that is left to {@code mpirun}. Ranks
         *     that take every core are left free in the solves that begin in their first three seconds of work in a
         *     JVM, when the JIT needs a core too
         */
        public Builder pinning(boolean pinning) {
            return with(settings().with(settings().ranks().withPinning(pinning)));
        }

        /**
         * {@return this builder} The kernels then stay scalar, even where SIMD ones could run. The bits are the same.
         */
        public Builder scalarKernels() {
            return with(settings().with(settings().ranks().with(Kernels.SCALAR)));
        }

        /**
         * {@return this builder}
         *
         * @param polling whether a rank moves its reductions on between chunks of work, by {@code MPI_Test}; by default
         *     false. Threads do so anyway
         */
        public Builder polling(boolean polling) {
            this.polling = polling && !draft().processes().injectsDelays();
            return this;
        }

        /**
         * {@return this builder}
         *
         * @param partitioning how the rows are shared out among the ranks; by default {@link Partitioning#ROWS}, unless
         *     they come in random order or would give many ranks large halos. Over MPI, or with an operator or
         *     preconditioner of your own, the default is always that: each process keeps the rows that it handed in
         */
        public Builder partition(Partitioning partitioning) {
            return with(settings().with(settings().ranks().with(Objects.requireNonNull(partitioning, "partitioning"))));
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
         *     the preconditioner a zero pivot.
         * @throws IllegalStateException if several ranks were asked for and the JVM lacks an option, which the message
         *     names
         */
        public Solver prepare() {
            Processes processes = draft().processes();
            SolverLock lock = processes.solverLock();
            return processes.call(lock, "prepare", () -> "", () -> {
                int number = lock.countSolver();
                InputMatrix matrix = draft().matrix();
                Engine engine = new Engine(matrix, SolverDraft.completed(draft().toSolve(), matrix));
                if (processes.leads()) {
                    processes.host().warning().ifPresent(SolverDraft::logOnce);
                }
                return new Solver(engine, this, lock, number);
            });
        }

        @Override
        Builder with(Settings changed) {
            draft().set(changed);
            return this;
        }

        private Builder with(MethodSettings method) {
            draft().name(AutoSettings.Named.METHOD);
            return with(settings().with(method.with(settings().method().options())));
        }

        private Builder with(PreconditionerSettings preconditioner) {
            draft().name(AutoSettings.Named.PRECONDITIONER);
            return with(settings()
                    .with(preconditioner.with(settings().preconditioner().options())));
        }
    }
}
