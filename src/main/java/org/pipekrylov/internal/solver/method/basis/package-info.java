/** What the methods on B = A M^-1, and those with a basis of changing length, have in common. */
@NullMarked
package org.pipekrylov.internal.solver.method.basis;

import org.jspecify.annotations.NullMarked;
