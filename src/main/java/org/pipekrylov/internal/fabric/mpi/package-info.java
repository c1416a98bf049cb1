/** The transport between processes: the installed MPI, called through JNA, with one rank in each process. */
@NullMarked
package org.pipekrylov.internal.fabric.mpi;

import org.jspecify.annotations.NullMarked;
