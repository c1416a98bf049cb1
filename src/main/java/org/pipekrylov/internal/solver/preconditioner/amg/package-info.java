/** Algebraic multigrid by smoothed aggregation, across the ranks. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.amg;

import org.jspecify.annotations.NullMarked;
