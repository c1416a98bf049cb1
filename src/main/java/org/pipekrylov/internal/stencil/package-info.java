/** The generated test problems, any stretch of rows at a time. */
@NullMarked
package org.pipekrylov.internal.stencil;

import org.jspecify.annotations.NullMarked;
