/** The notation of .krylov files: reading and writing a method's text, and running it in exact arithmetic. */
@NullMarked
package org.pipekrylov.internal.solver.notation;

import org.jspecify.annotations.NullMarked;
