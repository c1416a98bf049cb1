/** Who owns which rows, and which entries each rank then needs from the others. */
@NullMarked
package org.pipekrylov.internal.partition;

import org.jspecify.annotations.NullMarked;
