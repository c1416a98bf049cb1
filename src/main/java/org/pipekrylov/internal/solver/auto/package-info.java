/** The automatic choice of a method and a preconditioner. It stands above the solver, which knows nothing of it. */
@NullMarked
package org.pipekrylov.internal.solver.auto;

import org.jspecify.annotations.NullMarked;
