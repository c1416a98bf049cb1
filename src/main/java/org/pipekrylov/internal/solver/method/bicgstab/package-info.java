/** BiCGStab and its relatives. */
@NullMarked
package org.pipekrylov.internal.solver.method.bicgstab;

import org.jspecify.annotations.NullMarked;
