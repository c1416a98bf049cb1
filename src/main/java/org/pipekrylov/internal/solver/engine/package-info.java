/** Joins a matrix, a team of ranks and a method into a prepared solver, with every knob that experiments need. */
@NullMarked
package org.pipekrylov.internal.solver.engine;

import org.jspecify.annotations.NullMarked;
