/** A rank's share of the matrix: the partition, its row block, the SpMV formats and the preconditioners. */
@NullMarked
package org.pipekrylov.internal.operator;

import org.jspecify.annotations.NullMarked;
