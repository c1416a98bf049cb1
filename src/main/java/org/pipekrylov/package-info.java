/** The solver API: configure a {@link org.pipekrylov.Solver}, prepare it, solve, and read the result. */
@NullMarked
package org.pipekrylov;

import org.jspecify.annotations.NullMarked;
