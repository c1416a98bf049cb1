/** GMRES and its relatives. */
@NullMarked
package org.pipekrylov.internal.solver.method.gmres;

import org.jspecify.annotations.NullMarked;
