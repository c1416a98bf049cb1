/** The generated test problems, any stretch of rows at a time. */
@NullMarked
package org.pipekrylov.internal.common.stencil;

import org.jspecify.annotations.NullMarked;
