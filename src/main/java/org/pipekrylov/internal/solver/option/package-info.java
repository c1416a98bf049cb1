/** How a method or a preconditioner declares an option, and the values that options take. */
@NullMarked
package org.pipekrylov.internal.solver.option;

import org.jspecify.annotations.NullMarked;
