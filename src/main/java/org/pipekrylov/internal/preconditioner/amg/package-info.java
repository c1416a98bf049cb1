/** Algebraic multigrid by smoothed aggregation, across the ranks. */
@NullMarked
package org.pipekrylov.internal.preconditioner.amg;

import org.jspecify.annotations.NullMarked;
