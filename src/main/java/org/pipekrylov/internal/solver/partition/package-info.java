/** Who owns which rows, and which entries each rank then needs from the others. */
@NullMarked
package org.pipekrylov.internal.solver.partition;

import org.jspecify.annotations.NullMarked;
