/** One class for each preconditioner. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner;

import org.jspecify.annotations.NullMarked;
