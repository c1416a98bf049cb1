/** A method's text to fused passes on few stored vectors, and the method that runs them. */
@NullMarked
package org.pipekrylov.internal.solver.notation.run;

import org.jspecify.annotations.NullMarked;
