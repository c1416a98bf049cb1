/** Chooses which rows each rank gets, and moves them there. */
@NullMarked
package org.pipekrylov.internal.solver.partition;

import org.jspecify.annotations.NullMarked;
