/** All that a solver can be told, as the builder and the commands fill it in. */
@NullMarked
package org.pipekrylov.internal.solver.settings;

import org.jspecify.annotations.NullMarked;
