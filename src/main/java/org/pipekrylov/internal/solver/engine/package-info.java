/** Prepares a solver from a matrix and its settings, and runs it. The API and the testbed share this. */
@NullMarked
package org.pipekrylov.internal.solver.engine;

import org.jspecify.annotations.NullMarked;
