/** The paper's two steps, avoid and hide, applied to a method's text. */
@NullMarked
package org.pipekrylov.internal.solver.notation.derive;

import org.jspecify.annotations.NullMarked;
