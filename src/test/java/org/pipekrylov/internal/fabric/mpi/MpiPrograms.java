package org.pipekrylov.internal.fabric.mpi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.jna.NativeLibrary;
import com.sun.jna.ptr.IntByReference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pipekrylov.Meshes;
import org.pipekrylov.Mpi;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Findings;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Trial;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Status;

/** Users' programs in which something goes wrong, for {@link MpiFailureTest} to run under {@code mpirun}. */
final class MpiPrograms {
    static final String FINISHED = "finished on process ";

    private static final int SIDE = 24;
    private static final SparseMatrix A = Generators.poisson2d(SIDE);

    private final Mpi mpi;
    private final SparseMatrix rows;
    private final double[] b;

    private MpiPrograms(Mpi mpi) {
        this.mpi = mpi;
        int first = A.rows() * mpi.rank() / mpi.size();
        int count = A.rows() / mpi.size();
        int from = A.rowStart(first);
        int to = A.rowStart(first + count);
        rows = SparseMatrix.fromCsr(
                count,
                A.columns(),
                IntStream.rangeClosed(first, first + count)
                        .map(row -> A.rowStart(row) - from)
                        .toArray(),
                IntStream.range(from, to).map(A::column).toArray(),
                IntStream.range(from, to).mapToDouble(A::value).toArray());
        b = Systems.vector(mpi.rank(), count);
    }

    /** Takes the name of a method here. Those that begin with "host" run in an MPICH that is already started. */
    public static void main(String[] arguments) throws Exception {
        if (arguments[0].startsWith("host")) {
            Host.start(arguments[0]);
        }
        try (Mpi mpi = Mpi.start()) {
            MpiPrograms.class.getDeclaredMethod(arguments[0]).invoke(new MpiPrograms(mpi));
            System.out.println(FINISHED + mpi.rank());
        }
    }

    void hostFinalizesFirst() {
        try (Solver solver = builder().prepare()) {
            assertThat(solver.solve(b).converged()).isTrue();
            Host.call("MPI_Finalize");
            assertThatThrownBy(() -> solver.solve(b)).hasMessage("MPI is closed");
        }
    }

    void hostHasNoCommunicatorLeft() {
        throw new AssertionError("MPI has started without a communicator");
    }

    /** No argument of a user's can make a later call fail, so this makes one of its own. */
    void hostMeetsAnErrorLater() {
        if (mpi.rank() == 1) {
            MpiBindings.check(MpiBindings.send(0, 0, Host.DOUBLE, mpi.size(), 0, Host.WORLD));
        }
        builder().prepare().close();
    }

    /** The same exception is thrown again and again, at each point of a solve in turn. */
    void aMapThrowsOnOneProcess() {
        Exception thrown = new AtRow(7);
        for (Method method : List.of(Method.P_BICGSTAB, Method.CG, Method.PL_GMRES)) {
            for (int call : new int[] {1, 4, 12, 13, 14}) {
                failsOnAll(builder().method(method).operator(throwing(last(), call, thrown)), thrown);
                failsOnAll(builder().method(method).ownPreconditioner(throwing(mpi.rank() == 0, call, thrown)), thrown);
            }
        }
    }

    void allThrow() {
        RuntimeException thrown = new IllegalStateException("mine");
        failsOnAll(builder().operator(throwing(true, 20, thrown)), thrown);
        failsOnAll(builder().ownPreconditioner(throwing(true, 5 + mpi.rank(), thrown)), thrown);
        failsOnAll(method(true, thrown), thrown);
    }

    void aTestbedMeasuresTheRealNetwork() throws IOException {
        Testbed bed = Testbed.builder().timedIterations(8).build();
        Findings found =
                bed.sweep(List.of(builder().method(Method.CG), builder().method(Method.P_CG)), b);
        assertThat(found.timings())
                .hasSize(2)
                .allMatch(timing ->
                        timing.ranks() == mpi.size() && timing.status() == Status.CONVERGED && !timing.simulated());
        Path page = Path.of("page" + mpi.rank() + ".html");
        found.writeReport(page);
        assertThat(Files.exists(page)).isEqualTo(mpi.rank() == 0);
        try (Solver solver = builder().method(Method.P_BICGSTAB).prepare()) {
            assertThat(bed.solve(builder(), b).solution())
                    .isEqualTo(solver.solve(b).solution());
        }
        assertThatThrownBy(() -> bed.solve(builder(), last() ? new double[1] : b))
                .hasMessageContaining("has length 1");
        assertThatThrownBy(() -> bed.sweep(List.of(builder()), b, 1000)).hasMessageContaining("cannot apply over MPI");
        try (Trial one = bed.prepare(builder(), b);
                Trial two = bed.prepare(builder(), b)) {
            List<Runnable> mismatches =
                    List.of((last() ? one : two)::solve, () -> one.iterate(5 + mpi.rank()), () -> Testbed.builder()
                            .timedIterations(5 + mpi.rank())
                            .build()
                            .sweep(List.of(builder()), b));
            mismatches.forEach(
                    call -> assertThatThrownBy(call::run).hasMessageStartingWith("all processes need the same call"));
        }
        assertThatThrownBy(() -> bed.scale(List.of(builder()), b, 1)).hasMessageContaining("cannot apply over MPI");
        assertThatThrownBy(() -> Testbed.builder().virtualClock().build().solve(builder(), b))
                .hasMessageContaining("cannot apply over MPI");
    }

    void factoriesAndListenersThrowOnOneProcess() {
        IOException thrown = new IOException("mine");
        Runnable fails = () -> {
            if (last()) {
                throw Rethrow.unchecked(thrown);
            }
        };
        for (int time = 0; time < 2; time++) {
            assertThatThrownBy(builder().operator(block -> {
                        fails.run();
                        return (x, y) -> {};
                    })::prepare)
                    .hasToString(thrown.toString());
            try (Solver solver =
                    builder().listener((iteration, residual) -> fails.run()).prepare()) {
                assertThatThrownBy(() -> solver.solve(b)).hasToString(thrown.toString());
            }
        }
    }

    void aMethodThrowsOnOneProcessAndIsCaught() {
        try (Solver solver = method(last(), new IllegalStateException("mine")).prepare()) {
            catchThrowable(() -> solver.solve(b));
        }
    }

    /** The others' maps stand for ones that wait for the failed one in MPI calls of their own. */
    void aMapThrowsWhileTheOthersWaitForIt() {
        Function<Block, LocalOperator> waiting = block -> (x, y) -> JobAbort.pause(Long.MAX_VALUE / 2);
        try (Solver solver = builder()
                .operator(last() ? throwing(true, 1, new IllegalStateException("mine")) : waiting)
                .prepare()) {
            catchThrowable(() -> solver.solve(b));
        }
    }

    void processesMakeDifferentCalls() {
        try (Solver one = builder().preconditioner(Preconditioner.AMG).prepare();
                Solver two = builder().prepare()) {
            List<Runnable> calls = List.of(
                    () -> one.update(rows),
                    () -> one.updateKeepingPreconditioner(rows),
                    () -> one.solve(b),
                    () -> two.solve(b),
                    () -> builder().prepare().close());
            for (Runnable others : calls) {
                for (Runnable lasts : calls) {
                    if (!others.equals(lasts)) {
                        assertThatIllegalArgumentException()
                                .isThrownBy((last() ? lasts : others)::run)
                                .withMessageStartingWith("all processes need the same call, but process 0 has");
                    }
                }
            }
            assertThatThrownBy(() -> one.solve(b, last() ? null : b)).hasMessage("firstGuess");
            assertThatThrownBy(builder().tolerance(last() ? 0.1 : 0.2)::prepare).hasMessageContaining("same settings");
            if (last()) {
                two.close();
            }
            assertThatThrownBy(() -> two.solve(b)).hasMessage("the solver is closed");
            assertThat(one.solve(b).converged()).isTrue();
        }
    }

    /** The last process comes only once the first has been cancelled, which a file tells it. */
    void aSolveIsCancelledWhileItWaitsForTheOthers() throws Exception {
        Path cancelled = Path.of("cancelled");
        try (Solver solver = builder().prepare()) {
            FutureTask<Result> solve = new FutureTask<>(() -> solver.solve(b));
            Thread caller = new Thread(solve);
            while (last() && !Files.exists(cancelled)) {
                Thread.sleep(10);
            }
            caller.start();
            if (!last()) {
                while (Arrays.stream(caller.getStackTrace())
                        .noneMatch(call -> call.getMethodName().equals("barrier"))) {
                    Thread.sleep(10);
                }
                solver.cancel();
                Files.createFile(cancelled);
            }
            assertThat(solve.get().status()).isEqualTo(Status.CANCELLED);
        }
    }

    void aMapClosesMpi() {
        failsOnAll(
                builder().operator(block -> (x, y) -> mpi.close()),
                new IllegalStateException("a listener, operator, preconditioner or method may cancel its solver,"
                        + " but not call close on MPI"));
    }

    /** Checks that this process hears of the failure, that its solver is closed, and that another one works. */
    private void failsOnAll(Solver.Builder failing, Throwable thrown) {
        try (Solver solver = failing.prepare()) {
            assertThatThrownBy(() -> solver.solve(b)).hasToString(thrown.toString());
            assertThatThrownBy(() -> solver.solve(b)).hasMessage("the solver is closed");
        }
        try (Solver solver = builder().tolerance(0.1).prepare()) {
            assertThat(solver.solve(b).converged()).isTrue();
        }
    }

    /** Returns the Laplacian, which on some processes throws at one of its calls. */
    private static Function<Block, LocalOperator> throwing(boolean here, int call, Throwable thrown) {
        AtomicInteger calls = new AtomicInteger();
        return Meshes.laplacian(SIDE).andThen(laplacian -> (x, y) -> {
            assertThat(Arrays.stream(x).allMatch(Double::isFinite)).isTrue();
            if (here && calls.incrementAndGet() == call) {
                throw Rethrow.unchecked(thrown);
            }
            laplacian.apply(x, y);
        });
    }

    /** Returns a solver whose method, on some processes, throws with a reduction in flight. */
    private Solver.Builder method(boolean here, RuntimeException thrown) {
        return builder().method("mine", workspace -> new KrylovMethod(workspace) {
            private final Reduction sums = space.reduction("a");

            @Override
            public void iterate(Monitor monitor) {
                sums.begin();
                if (here) {
                    throw thrown;
                }
                sums.end();
                sums.sum();
            }

            @Override
            public void correction(Vector out) {
                space.zero(out);
            }
        });
    }

    private boolean last() {
        return mpi.rank() == mpi.size() - 1;
    }

    private Solver.Builder builder() {
        return Solver.builder(mpi, rows);
    }

    private static final class AtRow extends Exception {
        private static final long serialVersionUID = 1;

        private final Integer row;

        AtRow(int row) {
            this.row = row;
        }

        @Override
        public String getMessage() {
            return "row " + row;
        }
    }

    /** A program that starts MPICH itself, and asks for errors to be returned. */
    private static final class Host {
        private static final NativeLibrary MPICH = NativeLibrary.getInstance("libmpich.so.12");
        private static final int WORLD = 0x44000000;
        private static final int ERRORS_RETURN = 0x54000001;
        private static final int DOUBLE = 0x4c00080b;
        private static final int SERIALIZED = 2;

        static void start(String program) {
            call("MPI_Init_thread", null, null, SERIALIZED, new IntByReference());
            call("MPI_Comm_set_errhandler", WORLD, ERRORS_RETURN);
            for (int code = 0; code == 0 && program.endsWith("NoCommunicatorLeft"); ) {
                code = call("MPI_Comm_dup", WORLD, new IntByReference());
            }
        }

        static int call(String function, Object... arguments) {
            return MPICH.getFunction(function).invokeInt(arguments);
        }
    }
}
