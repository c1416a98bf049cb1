package org.pipekrylov.internal.fabric.mpi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.NativeLibrary;
import com.sun.jna.ptr.IntByReference;
import java.util.stream.IntStream;
import org.pipekrylov.Mpi;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;

/** Users' programs in which something goes wrong, for {@link MpiFailureTest} to run under {@code mpirun}. */
final class MpiPrograms {
    static final String FINISHED = "finished on process ";

    private static final SparseMatrix A = Generators.poisson2d(24);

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
            Calls.check(Calls.send(0, 0, Host.DOUBLE, mpi.size(), 0, Host.WORLD));
        }
        builder().prepare().close();
    }

    private Solver.Builder builder() {
        return Solver.builder(mpi, rows);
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
