/** Transformations of a system, each of which wraps another: its units, a null space, and the scaling of its rows. */
@NullMarked
package org.pipekrylov.internal.solver.transform;

import org.jspecify.annotations.NullMarked;
