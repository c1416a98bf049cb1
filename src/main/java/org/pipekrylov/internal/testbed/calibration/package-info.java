/** Measures a machine, on threads or over MPI. */
@NullMarked
package org.pipekrylov.internal.testbed.calibration;

import org.jspecify.annotations.NullMarked;
