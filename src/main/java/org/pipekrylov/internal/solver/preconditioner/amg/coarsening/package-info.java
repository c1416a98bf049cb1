/** Makes the next level of multigrid from a matrix: aggregates, transfers, and their product with it. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.jspecify.annotations.NullMarked;
