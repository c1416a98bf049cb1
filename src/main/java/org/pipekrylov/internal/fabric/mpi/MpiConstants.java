package org.pipekrylov.internal.fabric.mpi;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.Optional;

/**
 * The constants in which the flavours of MPI differ, as their headers define them.
 *
 * @param serialized {@code MPI_THREAD_SERIALIZED}
 * @param sharedMemory {@code MPI_COMM_TYPE_SHARED}
 * @param noStatus {@code MPI_STATUS_IGNORE}, and also {@code MPI_STATUSES_IGNORE}
 */
record MpiConstants(
        MpiAbi abi,
        long world,
        long doubles,
        long ints,
        long sum,
        long max,
        long noInfo,
        int serialized,
        int sharedMemory,
        long noStatus,
        int requestBytes) {
    /** {@return those of a library, unless it is of no known flavour} */
    static Optional<MpiConstants> of(NativeLibrary library) {
        // Such a library may be built on one of the others, and so show that one's symbols too.
        int standard = standardVersion(library);
        if (standard == 1) {
            return Optional.of(new MpiConstants(
                    MpiAbi.STANDARD, 0x101, 0x214, 0x209, 0x21, 0x23, 0x130, 2048, 221, 0, Long.BYTES));
        } else if (standard >= 0) {
            throw new MpiUnavailableException(library.getName() + " has version " + standard
                    + " of MPI's standard ABI, and only version 1 is known; " + MpiLibrary.remedy());
        } else if (address(library, "ompi_mpi_comm_world") != 0) {
            return Optional.of(new MpiConstants(
                    MpiAbi.OPEN_MPI,
                    address(library, "ompi_mpi_comm_world"),
                    address(library, "ompi_mpi_double"),
                    address(library, "ompi_mpi_int"),
                    address(library, "ompi_mpi_op_sum"),
                    address(library, "ompi_mpi_op_max"),
                    address(library, "ompi_mpi_info_null"),
                    2,
                    0,
                    0,
                    Long.BYTES));
        }
        // MPICH's header defines MPI_DUP_FN as this, so every library with its interface has it.
        return address(library, "MPIR_Dup_fn") == 0
                ? Optional.empty()
                : Optional.of(new MpiConstants(
                        MpiAbi.MPICH,
                        0x44000000,
                        0x4c00080b,
                        0x4c000405,
                        0x58000003,
                        0x58000001,
                        0x1c000000,
                        2,
                        1,
                        1,
                        Integer.BYTES));
    }

    /** Returns the major version of the standard ABI, or -1 if the library has an interface of its own. */
    private static int standardVersion(NativeLibrary library) {
        String query = "MPI_Abi_get_version";
        int[] major = {-1};
        return address(library, query) != 0
                        && library.getFunction(query).invokeInt(new Object[] {major, new int[1]}) == 0
                ? major[0]
                : -1;
    }

    private static long address(NativeLibrary library, String symbol) {
        try {
            return Pointer.nativeValue(library.getGlobalVariableAddress(symbol));
        } catch (UnsatisfiedLinkError absent) {
            return 0;
        }
    }
}
