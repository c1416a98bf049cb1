/** Incomplete LU factorisations, with the triangular solves that they need. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.ilu;

import org.jspecify.annotations.NullMarked;
