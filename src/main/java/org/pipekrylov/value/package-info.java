/** The choices that configure a solver, and the outcomes of a solve. */
@NullMarked
package org.pipekrylov.value;

import org.jspecify.annotations.NullMarked;
