/** One class for each preconditioner. */
@NullMarked
package org.pipekrylov.internal.preconditioner;

import org.jspecify.annotations.NullMarked;
