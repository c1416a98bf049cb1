/** The checked solve around a method: true residuals, stopping, replacement and restarts. */
@NullMarked
package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.NullMarked;
