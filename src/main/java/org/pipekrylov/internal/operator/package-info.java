/** A rank's share of the matrix: its row block, its halo and the SpMV formats. */
@NullMarked
package org.pipekrylov.internal.operator;

import org.jspecify.annotations.NullMarked;
