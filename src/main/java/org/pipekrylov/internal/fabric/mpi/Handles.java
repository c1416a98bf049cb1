package org.pipekrylov.internal.fabric.mpi;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.Optional;

/**
 * The constants in which the flavours of MPI differ, as their headers define them.
 *
 * @param sharedMemory {@code MPI_COMM_TYPE_SHARED}
 * @param noStatus {@code MPI_STATUS_IGNORE}, and also {@code MPI_STATUSES_IGNORE}
 */
record Handles(
        Flavour flavour,
        long world,
        long doubles,
        long ints,
        long sum,
        long max,
        long noInfo,
        int sharedMemory,
        long noStatus,
        int requestBytes) {
    /** {@return those of a library, unless it is of no known flavour} */
    static Optional<Handles> of(NativeLibrary library) {
        if (address(library, "ompi_mpi_comm_world") != 0) {
            return Optional.of(new Handles(
                    Flavour.OPEN_MPI,
                    address(library, "ompi_mpi_comm_world"),
                    address(library, "ompi_mpi_double"),
                    address(library, "ompi_mpi_int"),
                    address(library, "ompi_mpi_op_sum"),
                    address(library, "ompi_mpi_op_max"),
                    address(library, "ompi_mpi_info_null"),
                    0,
                    0,
                    Long.BYTES));
        }
        // MPICH's header defines MPI_DUP_FN as this, so every library with its interface has it.
        return address(library, "MPIR_Dup_fn") == 0
                ? Optional.empty()
                : Optional.of(new Handles(
                        Flavour.MPICH,
                        0x44000000,
                        0x4c00080b,
                        0x4c000405,
                        0x58000003,
                        0x58000001,
                        0x1c000000,
                        1,
                        1,
                        Integer.BYTES));
    }

    private static long address(NativeLibrary library, String symbol) {
        try {
            return Pointer.nativeValue(library.getGlobalVariableAddress(symbol));
        } catch (UnsatisfiedLinkError absent) {
            return 0;
        }
    }
}
