/** Chooses a preconditioner from a matrix's properties, and moves to a stronger one if that fails. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.auto;

import org.jspecify.annotations.NullMarked;
