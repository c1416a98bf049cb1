/** The complete factorisation, by the multifrontal method. */
@NullMarked
package org.pipekrylov.internal.solver.preconditioner.lu;

import org.jspecify.annotations.NullMarked;
