/** A matrix whose rows are shared out: who owns which, and which entries each owner needs from the others. */
@NullMarked
package org.pipekrylov.internal.solver.matrix;

import org.jspecify.annotations.NullMarked;
