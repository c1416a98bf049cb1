/** Conjugate gradients and their relatives. */
@NullMarked
package org.pipekrylov.internal.solver.method.cg;

import org.jspecify.annotations.NullMarked;
