/** JMH benchmarks, and the comparison with PETSc, Open MPI and MTJ. */
@NullMarked
package org.pipekrylov.benchmark;

import org.jspecify.annotations.NullMarked;
