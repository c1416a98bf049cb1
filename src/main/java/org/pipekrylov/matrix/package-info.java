/** Sparse matrices, the files that hold them, and generated test problems. */
@NullMarked
package org.pipekrylov.matrix;

import org.jspecify.annotations.NullMarked;
