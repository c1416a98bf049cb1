/** Conjugate gradients and their relatives. */
@NullMarked
package org.pipekrylov.internal.method.cg;

import org.jspecify.annotations.NullMarked;
