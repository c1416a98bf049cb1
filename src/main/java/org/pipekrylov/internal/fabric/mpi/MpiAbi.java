package org.pipekrylov.internal.fabric.mpi;

import java.util.List;

/** A family of MPI libraries that programs can call alike. */
enum MpiAbi {
    OPEN_MPI("Open MPI", "libmpi.so.40 libmpi.40.dylib"),
    /** And those with its binary interface, such as Intel MPI and MVAPICH. */
    MPICH("MPICH", "libmpich.so.12 libmpi.so.12 libmpi.12.dylib"),
    /** MPI 5's, which any implementation may offer, and so no launcher belongs to. */
    STANDARD("MPI's standard ABI", "libmpi_abi.so.1 libmpi_abi.1.dylib");

    private final String title;
    private final String files;

    MpiAbi(String title, String files) {
        this.title = title;
        this.files = files;
    }

    List<String> files() {
        return List.of(files.split(" "));
    }

    @Override
    public String toString() {
        return title;
    }
}
