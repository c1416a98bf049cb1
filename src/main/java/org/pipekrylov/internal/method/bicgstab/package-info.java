/** BiCGStab and its relatives. */
@NullMarked
package org.pipekrylov.internal.method.bicgstab;

import org.jspecify.annotations.NullMarked;
