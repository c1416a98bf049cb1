/** Formulas to fused loops, scalar and SIMD with the same bits, and the change from one to the other. */
@NullMarked
package org.pipekrylov.internal.solver.kernel;

import org.jspecify.annotations.NullMarked;
