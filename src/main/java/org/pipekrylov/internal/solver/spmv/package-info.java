/** A rank's part in a product with the matrix, and the storage formats that make it fast. */
@NullMarked
package org.pipekrylov.internal.solver.spmv;

import org.jspecify.annotations.NullMarked;
