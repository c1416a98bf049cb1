/** Incomplete LU factorisations, with the matching, ordering and triangular solves that they need. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.ilu;

import org.jspecify.annotations.NullMarked;
